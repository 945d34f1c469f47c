/** A run shorter than this is left to finish, so that a slider shows a steady flow of results. */
const PATIENCE_MS = 200;
/** So is one that takes about as long as the last did, up to this. */
const MOST_PATIENCE_MS = 2000;
/** A run that ignores a request to cancel for this long has its worker ended. */
const FORCE_MS = 1500;

interface Interruptible<Request> {
  /** Does the work, and shows its outcome. It must not throw. */
  run(request: Request): Promise<void>;
  /** Asks the run that is under way to end. */
  cancel(): void;
  /** Ends it by force. */
  kill(): void;
}

/** Runs one request at a time. Of those that arrive meanwhile only the last is kept, and a long run gives way to it. */
export class LatestOnly<Request> {
  private waiting: { request: Request } | undefined;
  private patience = PATIENCE_MS;
  private startedAt: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly work: Interruptible<Request>) {}

  submit(request: Request): void {
    this.waiting = { request };
    if (this.startedAt === undefined) void this.drain();
    else this.interrupt(this.startedAt + this.patience - performance.now());
  }

  /** Drops what waits, and ends what runs. */
  cancel(): void {
    this.waiting = undefined;
    if (this.startedAt === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.interrupt(0);
  }

  private interrupt(delay: number): void {
    this.timer ??= setTimeout(() => {
      this.timer = setTimeout(() => this.work.kill(), FORCE_MS);
      this.work.cancel();
    }, delay);
  }

  private async drain(): Promise<void> {
    while (this.waiting) {
      const { request } = this.waiting;
      [this.waiting, this.startedAt] = [undefined, performance.now()];
      await this.work.run(request);
      this.patience = Math.min(
        Math.max(PATIENCE_MS, 3 * (performance.now() - this.startedAt)),
        MOST_PATIENCE_MS,
      );
      clearTimeout(this.timer);
      [this.timer, this.startedAt] = [undefined, undefined];
    }
  }
}
