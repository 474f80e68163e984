import { RequestError } from './request-error';

/** A client that reads a watch again and again during one run must not grow memory. */
const KEPT_REFERENCES = 50_000;

/** Numbers for a client to refer to things by. None is used twice, so a stale one never gives the wrong thing. */
export class References<Item> {
  private readonly items = new Map<number, Item>();
  private last = 0;

  add(item: Item): number {
    this.items.set(++this.last, item);
    this.items.delete(this.last - KEPT_REFERENCES);
    return this.last;
  }

  get(reference: number): Item {
    const item = this.items.get(reference);
    if (item === undefined) throw new RequestError('The firmware has moved on since this was shown.');
    return item;
  }

  isStale(reference: number): boolean {
    return reference >= 1 && reference <= this.last && !this.items.has(reference);
  }

  clear(): void {
    this.items.clear();
  }
}
