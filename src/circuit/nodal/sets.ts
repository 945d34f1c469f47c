/** Disjoint sets of whole numbers. The lowest member stands for its set, so ground, −1, stands for all on it. */
export class Sets {
  private readonly parent = new Map<number, number>();

  find(item: number): number {
    let root = item;
    for (let next = this.parent.get(root); next !== undefined; next = this.parent.get(root)) root = next;
    for (let at = item; at !== root;) {
      const next = this.parent.get(at)!;
      this.parent.set(at, root);
      at = next;
    }
    return root;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.find(first), this.find(second)];
    if (a !== b) this.parent.set(Math.max(a, b), Math.min(a, b));
  }
}
