/** One stream that nested readers take turns with: each takes what is its own, and leaves the next item in place. */
export class Lookahead<Item> {
  readonly #items: AsyncIterator<Item>;
  #next: Item | undefined;

  constructor(items: AsyncIterable<Item>) {
    this.#items = items[Symbol.asyncIterator]();
  }

  /** Nothing at the end, or where the next item is not wanted. */
  async take(isWanted: (item: Item) => boolean = () => true): Promise<Item | undefined> {
    const item: Item | undefined = this.#next ?? (await this.#items.next()).value;
    const isTaken = item !== undefined && isWanted(item);
    this.#next = isTaken ? undefined : item;
    return isTaken ? item : undefined;
  }

  async *takeWhile(isWanted?: (item: Item) => boolean): AsyncGenerator<Item> {
    for (let item = await this.take(isWanted); item !== undefined; item = await this.take(isWanted)) yield item;
  }
}
