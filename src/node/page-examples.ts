// An entry for the build alone.
import { withEmbedded } from "../api/page.js";
import { EXAMPLE_MODELS, exampleId } from "../io/embedded/contents.js";
import { NODE_HOST } from "./host.js";

/** The markup that holds the page's examples, made as `groupcap page --model` makes it. */
export async function examplesMarkup(): Promise<string> {
  let text = "";
  for (const name of EXAMPLE_MODELS)
    await withEmbedded(NODE_HOST, { model: `examples/${name}.yaml`, id: exampleId(name) }, async ({ markup }) => {
      for await (const piece of markup) text += piece;
    });
  return text;
}
