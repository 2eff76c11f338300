// The entry of groupcap.html.
import { render } from "preact";
import { Style } from "../web/style-sheet.js";
import { ACTIVITY_STYLE } from "./activity-style.js";
import { App } from "./app.js";
import { embeddedModel } from "./embedded.js";
import { startAhead } from "./engine-worker.js";
import { engineAddress } from "./parcels.js";
import { SHARE_STYLE } from "./share-style.js";
import { PAGE_STYLE } from "./style.js";

const root = document.getElementById("page") as Element;
Promise.all([engineAddress(), embeddedModel()]).then(
  ([engine, own]) => {
    render(
      <>
        <Style more={PAGE_STYLE + SHARE_STYLE + ACTIVITY_STYLE} />
        <App engine={engine} own={own} />
      </>,
      root,
    );
    startAhead(engine, (why) => render(<p role="alert">{why}</p>, root));
  },
  () => {
    root.textContent =
      "groupcap cannot start. The file may be damaged, or the browser too old: use a current Edge, Chrome or Firefox.";
  },
);
