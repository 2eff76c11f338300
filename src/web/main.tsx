// The entry of the page that groupcap serve gives.
import { render } from "preact";
import { serverLink } from "./server-link.js";
import { Style } from "./style-sheet.js";
import { Workbench } from "./workbench.js";

render(
  <>
    <Style />
    <Workbench link={serverLink()} />
  </>,
  document.body,
);
