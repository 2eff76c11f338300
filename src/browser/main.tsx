// The entry of groupcap.html.
import { render } from "preact";
import { Style } from "../web/style-sheet.js";
import { ACTIVITY_STYLE } from "./activity-style.js";
import { App } from "./app.js";
import { startAhead } from "./engine-worker.js";
import { engineAddress } from "./parcels.js";
import { PAGE_STYLE } from "./style.js";

const root = document.getElementById("page") as Element;
engineAddress().then(
  (engine) => {
    render(
      <>
        <Style more={PAGE_STYLE + ACTIVITY_STYLE} />
        <App engine={engine} />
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
