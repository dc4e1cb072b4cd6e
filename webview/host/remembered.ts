import { editor } from "./editor";
import { Store, useStore } from "./store";

const stores = new Map<string, Store<unknown>>();

/** Like `useState`, for plain data that outlives a reload of the window. Views share it by name. */
export function useRemembered<Value>(
  name: string,
  initial: Value,
): [Value, (value: Value) => void] {
  const store = stores.get(name) ?? new Store(editor.getState()?.[name]);
  stores.set(name, store);
  const remember = (next: Value): void => {
    editor.setState({ ...editor.getState(), [name]: next });
    store.set(next);
  };
  return [(useStore(store) ?? initial) as Value, remember];
}
