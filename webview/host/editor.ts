type PageState = Readonly<Record<string, unknown>>;

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): PageState | undefined;
  setState(state: PageState): void;
};

export const editor = acquireVsCodeApi();

// A reloaded window hands this state to the host, which finds the inspector by its key.
const key = document.querySelector<HTMLMetaElement>('meta[name="inspector"]')?.content;
editor.setState({ ...editor.getState(), key });
