/** A priority queue of the items 0 to n − 1, whose scores can change. Ties go to the lower item. */
export class MinHeap {
  private readonly items: Int32Array;
  private readonly places: Int32Array;
  private size: number;

  constructor(private readonly scores: Float64Array) {
    this.size = scores.length;
    this.items = new Int32Array(this.size);
    for (let item = 0; item < this.size; item++) this.items[item] = item;
    this.places = this.items.slice();
    for (let place = (this.size >> 1) - 1; place >= 0; place--) this.sink(this.items[place], place);
  }

  pop(): number {
    const first = this.items[0];
    this.sink(this.items[--this.size], 0);
    return first;
  }

  /** The item must still be in the queue. */
  update(item: number, score: number): void {
    const before = this.scores[item];
    this.scores[item] = score;
    if (score > before) this.sink(item, this.places[item]);
    else if (score < before) this.rise(item, this.places[item]);
  }

  private precedes(a: number, b: number): boolean {
    return this.scores[a] < this.scores[b] || (this.scores[a] === this.scores[b] && a < b);
  }

  private put(item: number, place: number): void {
    this.items[place] = item;
    this.places[item] = place;
  }

  private rise(item: number, place: number): void {
    while (place > 0 && this.precedes(item, this.items[(place - 1) >> 1])) {
      this.put(this.items[(place - 1) >> 1], place);
      place = (place - 1) >> 1;
    }
    this.put(item, place);
  }

  private sink(item: number, place: number): void {
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.precedes(this.items[child + 1], this.items[child])) child++;
      if (!this.precedes(this.items[child], item)) break;
      this.put(this.items[child], place);
      place = child;
    }
    this.put(item, place);
  }
}
