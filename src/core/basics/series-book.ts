/** Something for each period, by element and quantity. */
export class SeriesBook<Value> {
  private readonly byQuantity = new Map<string, Map<string, Value[]>>();

  get(id: string, quantity: string): Value[] | undefined {
    return this.byQuantity.get(quantity)?.get(id);
  }

  set(id: string, quantity: string, values: Value[]): Value[] {
    this.byQuantity.set(quantity, (this.byQuantity.get(quantity) ?? new Map<string, Value[]>()).set(id, values));
    return values;
  }
}
