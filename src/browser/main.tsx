// The entry of groupcap.html.
import { render } from "preact";
import { Style } from "../web/style-sheet.js";
import { App } from "./app.js";
import { engineAddress } from "./parcels.js";

const engine = engineAddress();
render(
  <>
    <Style />
    <App engine={engine} />
  </>,
  document.getElementById("page") as Element,
);
