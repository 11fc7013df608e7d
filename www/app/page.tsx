import { render } from "preact";
import { installPalette } from "../view";
import { keepDisplay } from "./display";
import { watchGestures } from "./gesture";
import { Shell } from "./shell/shell";
import { watchShortcuts } from "./shortcuts";
import { start } from "./start";

void start();
keepDisplay();
installPalette();
watchGestures();
watchShortcuts();
document.body.replaceChildren();
render(<Shell />, document.body);
