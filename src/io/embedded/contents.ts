// How a model stands in the page's file: an element with its list of contents, followed by one for each piece of data.
import type { Fingerprint } from "../host.js";

export interface HeldFile extends Fingerprint {
  /** The other paths by which the model arrives at the same file. */
  aliases: string[];
  /** How many elements hold its bytes, each gzipped and in base64. */
  pieces: number;
}

export interface EmbeddedContents {
  /** The hash of all paths and bytes, which tells this model from every other. */
  sha256: string;
  /** In the order of their pieces, the model first. */
  files: HeldFile[];
}

/** The id of the element that lists the contents of the model that `groupcap page` put inside. */
export const OWN_MODEL = "own-model";

/** The id of a note that stands in the page until its script has read that model. */
export const OPENING_NOTE = "opening-note";

/** The models that the build puts into every page, from the folder examples. */
export const EXAMPLE_MODELS = ["composite", "international"] as const;

/** The id of the element that lists an example's contents. */
export function exampleId(name: (typeof EXAMPLE_MODELS)[number]): string {
  return `example-${name}`;
}
