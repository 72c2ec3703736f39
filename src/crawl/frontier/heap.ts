/** A binary heap: the least item comes out first. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get size(): number {
    return this.items.length;
  }

  peek(): Item | undefined {
    return this.items[0];
  }

  push(item: Item): void {
    const { items, compare } = this;
    let at = items.length;
    for (; at > 0 && compare(item, items[(at - 1) >> 1] as Item) < 0; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1] as Item;
    }
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items, compare } = this;
    const [least, last] = [items[0], items.pop() as Item];
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && compare(items[child + 1] as Item, items[child] as Item) < 0) child++;
      if (compare(last, items[child] as Item) <= 0) break;
      items[at] = items[child] as Item;
      at = child;
    }
    if (items.length > 0) items[at] = last;
    return least;
  }

  clear(): void {
    this.items.length = 0;
  }
}
