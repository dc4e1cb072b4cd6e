import { useLayoutEffect, useState } from "preact/hooks";

/** A value from outside the components, which they can follow with `useStore`. */
export class Store<Value> {
  readonly listeners = new Set<(value: Value) => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  const [, follow] = useState(store.value);
  useLayoutEffect(() => {
    store.listeners.add(follow);
    return () => void store.listeners.delete(follow);
  }, [store]);
  return store.value;
}
