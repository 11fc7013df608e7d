/** Downloads and compiles a module. A failure names the file and the cause. */
export async function compile(address: URL): Promise<WebAssembly.Module> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) {
    const cause = response ? `the server answered ${response.status}` : "there is no connection";
    throw new Error(`Could not load ${address.pathname}: ${cause}.`);
  }
  try {
    // Streaming needs the right media type, which not every host sends.
    return response.headers.get("Content-Type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    throw new Error(
      `Could not compile ${address.pathname}. Tetrapole needs a browser with WebAssembly SIMD. ` +
        `(${error})`,
    );
  }
}
