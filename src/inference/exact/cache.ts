/**
 * A map of bounded size, in two halves. When the newer half is full, the older half is dropped. An entry that is used
 * moves to the newer half.
 */
export class Cache<Value> {
  private newer = new Map<string, Value>();
  private older = new Map<string, Value>();
  private bytes = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly bytesOf: (value: Value) => number,
  ) {}

  get(key: string): Value | undefined {
    const recent = this.newer.get(key);
    const value = recent ?? this.older.get(key);
    if (value !== undefined && recent === undefined) this.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    this.newer.set(key, value);
    this.bytes += key.length + this.bytesOf(value);
    if (2 * this.bytes > this.mostBytes)
      [this.older, this.newer, this.bytes] = [this.newer, new Map<string, Value>(), 0];
  }
}
