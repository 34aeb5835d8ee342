/** The few WebDriver requests that the tests make. */
export class Browser {
  private constructor(private readonly url: string) {}

  static async start(port: number, application: string, args: string[]): Promise<Browser> {
    const url = `http://127.0.0.1:${port}/session`;
    const capabilities = { alwaysMatch: { "tauri:options": { application, args } } };
    const { sessionId } = await request<{ sessionId: string }>("POST", url, { capabilities });
    return new Browser(`${url}/${sessionId}`);
  }

  /** Runs a function in the page. It sees its arguments and nothing else of the test. */
  run<A extends unknown[], R>(script: (...args: A) => R, ...args: A): Promise<Awaited<R>> {
    const body = { script: `return (${script})(...arguments)`, args };
    return request("POST", `${this.url}/execute/sync`, body);
  }

  /** Runs a library's source in the page. */
  async evaluate(script: string) {
    await request("POST", `${this.url}/execute/sync`, { script, args: [] });
  }

  async pointer(...actions: object[]) {
    await request("POST", `${this.url}/actions`, {
      actions: [{ type: "pointer", id: "mouse", actions }],
    });
  }
}

async function request<T>(method: string, url: string, body?: object): Promise<T> {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}
