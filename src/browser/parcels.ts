import { fromBase64 } from "../numerics/base64.js";

/** The bytes in an element of the page's own file, where they stand gzipped and in base64. */
export async function unpacked(element: Pick<Element, "textContent">): Promise<Blob> {
  const bytes = fromBase64(element.textContent ?? "");
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** An address from which a worker can run the engine. */
export async function engineAddress(): Promise<string> {
  const script = await unpacked(document.getElementById("engine") as Element);
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}
