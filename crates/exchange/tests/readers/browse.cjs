// Opens a page from disk in Chromium, takes the steps of a JSON plan, and prints what they found.
const { existsSync } = require("node:fs");
const { delimiter, join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const QUIET = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update"];

async function browse(file, { webgl = true, context = {}, steps }) {
  const executablePath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH");
  const graphics = webgl ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] : ["--disable-3d-apis"];
  const browser = await chromium.launch({ executablePath, args: [...QUIET, "--disable-sync", ...graphics] });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: "reduce", ...context });
    const [url, report] = [pathToFileURL(file).href, { requests: [], errors: [], found: {} }];
    page.setDefaultTimeout(120_000);
    await page.route((asked) => asked.protocol !== "file:", (route) => route.abort());
    page.on("request", (request) => request.url() === url || report.requests.push(request.url()));
    page.on("pageerror", (error) => report.errors.push(String(error)));
    page.on("dialog", (dialog) => report.errors.push(dialog.message()) && dialog.dismiss());
    page.on("console", (line) => (line.type() === "error" || /GL_INVALID|INVALID_/.test(line.text())) && report.errors.push(line.text()));
    const shown = (selector) => page.locator(selector).filter({ visible: true });
    const middle = async (selector) => {
      const { x, y, width, height } = await shown(selector).first().boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const actions = {
      click: (selector) => shown(selector).first().click(),
      clickAt: async (selector) => page.mouse.click(...(await middle(selector))),
      drag: async (selector, dx, dy) => {
        const [x, y] = await middle(selector);
        await page.mouse.move(x, y);
        await page.mouse.down();
        await page.mouse.move(x + dx, y + dy);
        await page.mouse.up();
      },
      pinch: async (selector, from, to) => {
        const [[x, y], session] = [await middle(selector), await page.context().newCDPSession(page)];
        const fingers = (apart) => [-1, 1].map((side) => ({ x: x + (side * apart) / 2, y, id: side + 1 }));
        for (const [type, touchPoints] of [["touchStart", fingers(from)], ["touchMove", fingers(to)], ["touchEnd", []]]) {
          await session.send("Input.dispatchTouchEvent", { type, touchPoints });
        }
      },
      fill: (selector, text) => shown(selector).fill(text),
      choose: (selector, value) => shown(selector).selectOption(value),
      press: (selector, key) => shown(selector).first().press(key),
      texts: async (name, selector) => (report.found[name] = await shown(selector).allTextContents()),
      width: async (name) => (report.found[name] = await page.evaluate("document.documentElement.scrollWidth")),
      shot: (path) => page.screenshot({ path }),
      print: (path) => page.pdf({ path, format: "A4" }),
    };
    await page.goto(url);
    for (const [action, ...values] of steps) {
      if (context.javaScriptEnabled !== false) {
        const atRest = "[data-shows=pictures], [data-shows=model]:has(> canvas[aria-busy=false])";
        await page.locator(atRest).waitFor({ state: "attached" });
      }
      await actions[action](...values);
    }
    return report;
  } finally {
    await browser.close();
  }
}

browse(process.argv[2], JSON.parse(process.argv[3])).then((report) => console.log(JSON.stringify(report)));
