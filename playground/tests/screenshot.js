// Takes the picture that the README shows: `npm run screenshot`.

import { fileURLToPath } from "node:url";
import { startSite } from "./browser.js";

const site = await startSite();
try {
  const visitor = await site.visit({ viewport: { width: 1340, height: 760 } });
  await visitor.start(() => visitor.button("coin + coin").click());
  await visitor.page.locator(".chip").first().waitFor();
  await visitor.page.locator(".node.guess").first().click();
  await visitor.page.screenshot({
    path: fileURLToPath(new URL("../../docs/playground.png", import.meta.url)),
  });
} finally {
  await site.close();
}
