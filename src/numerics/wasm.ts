import { fromBase64 } from "./base64.ts";

/** Gives a function that makes a fresh instance of a kernel, with its own memory. It compiles on first use. */
export function kernelLoader<Exports>(base64: string): () => Exports & { memory: WebAssembly.Memory } {
  let module: WebAssembly.Module | undefined;
  return () => {
    module ??= new WebAssembly.Module(fromBase64(base64)!);
    return new WebAssembly.Instance(module).exports as Exports & { memory: WebAssembly.Memory };
  };
}

const PAGE = 65536;

/** Grows a memory to hold `bytes`. Views of its old buffer are then empty, and must be made again. */
export function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
}
