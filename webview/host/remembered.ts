import { useState } from "preact/hooks";
import { editor } from "./editor";

/** Like `useState`, for plain data that outlives a reload of the window. */
export function useRemembered<Value>(
  name: string,
  initial: Value,
): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => (editor.getState()?.[name] ?? initial) as Value);
  const remember = (next: Value): void => {
    editor.setState({ ...editor.getState(), [name]: next });
    setValue(next);
  };
  return [value, remember];
}
