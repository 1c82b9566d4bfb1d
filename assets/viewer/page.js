// The lists, the search, the views and the language. Each language is an edition of the page, and one is shown.

const all = (within, selector) => [...within.querySelectorAll(selector)];
const editions = all(document, ".edition");
const state = { edition: editions[0], tab: "hazards", query: "", item: null, picture: 0, scene: 0 };
let viewer = null;

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const entryOf = (label) => all(state.edition, "[data-item]").find((entry) => entry.dataset.item === label);
const overlay = () => state.edition.querySelector(".overlay");

function render() {
  const { edition } = state;
  const words = folded(state.query).split(/\s+/).filter(Boolean);
  for (const entry of all(edition, ".entry")) {
    const text = folded(entry.textContent);
    entry.classList.toggle("unmatched", !words.every((word) => text.includes(word)));
    if (entry.dataset.item) entry.open = entry.dataset.item === state.item;
  }
  for (const tab of all(edition, "[data-tab]")) {
    const list = edition.querySelector(`[data-list="${tab.dataset.tab}"]`);
    const [chosen, found] = [tab.dataset.tab === state.tab, all(list, ".entry:not(.unmatched)").length];
    tab.ariaPressed = String(chosen);
    tab.querySelector(".count").textContent = words.length || list.querySelector("details") ? found : "";
    list.classList.toggle("current", chosen);
    if (chosen) edition.querySelector(".nothing").hidden = found > 0 || !words.length;
  }
  const view = viewer ? state.scene : state.picture;
  all(edition, "figure").forEach((figure, at) => figure.classList.toggle("current", at === view));
  all(edition, "[data-view]").forEach((button, at) => (button.ariaPressed = String(at === view)));
  for (const card of all(edition, ".callout")) card.classList.toggle("chosen", card.dataset.go === state.item);
  const search = edition.querySelector("input");
  if (search.value !== state.query) search.value = state.query;
}

function look(picture, scene) {
  Object.assign(state, { picture, scene });
  viewer?.show(scene, overlay());
  render();
  state.edition.querySelector(".views [aria-pressed=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** Opens a hazard or a zone, and turns the view to it. */
function go(label) {
  const entry = entryOf(label);
  if (!entry) return;
  if (entry.classList.contains("unmatched")) state.query = "";
  Object.assign(state, { item: label, tab: entry.closest("[data-list]").dataset.list });
  look(Number(entry.dataset.picture), Number(entry.dataset.scene));
  entry.querySelector("summary").focus({ preventScroll: true });
  entry.scrollIntoView({ block: "start" });
}

function speak(language) {
  state.edition = editions.find((edition) => edition.lang === language);
  for (const edition of editions) edition.hidden = edition !== state.edition;
  document.documentElement.lang = language;
  document.title = state.edition.querySelector("h1")?.textContent ?? "";
  const choice = state.edition.querySelector(".language");
  choice.value = language;
  choice.focus();
  viewer?.label(overlay());
  render();
  entryOf(state.item)?.scrollIntoView({ block: "start" });
}

function prepare(edition) {
  all(edition, "figure").forEach((figure, at) => {
    const image = figure.querySelector("img");
    image.src ||= all(editions[0], "figure img")[at].src;
    const [button, name] = [document.createElement("button"), document.createElement("span")];
    button.dataset.view = at;
    button.title = name.textContent = image.alt;
    button.append(Object.assign(image.cloneNode(), { alt: "" }), name);
    edition.querySelector(".views").append(button);
  });
  for (const option of all(edition, "option")) {
    try {
      option.textContent = new Intl.DisplayNames([option.value], { type: "language" }).of(option.value);
    } catch {
      // The browser does not know the code, which then stands for its language.
    }
  }
}

async function startViewer() {
  const packed = document.getElementById("model").textContent;
  if (!packed) return;
  const artwork = all(document, "symbol[data-code]").map(async (symbol) => {
    const image = Object.assign(new Image(), { src: symbol.querySelector("image").getAttribute("href") });
    await image.decode();
    return [symbol.dataset.code, image];
  });
  const canvas = document.querySelector("canvas");
  const renderer = new Renderer(canvas, await unpackModel(packed), await Promise.all(artwork));
  viewer = new Viewer(renderer, ({ label, hazards }) => go(hazards.length === 1 ? hazards[0] : label));
  canvas.addEventListener("webglcontextlost", showPictures);
  document.body.dataset.shows = "model";
  look(state.picture, state.scene);
}

function showPictures() {
  viewer = null;
  document.body.dataset.shows = "pictures";
  render();
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("summary, button");
  if (!control) return;
  const { go: label, tab, view, do: action } = control.dataset;
  if (control.matches("summary")) {
    event.preventDefault();
    const { item } = control.parentElement.dataset;
    if (item !== state.item) return go(item);
    state.item = null;
  }
  if (label) go(label);
  if (tab) state.tab = tab;
  if (view) look(Number(view), Number(view));
  if (action === "print") print();
  if (action === "reset") viewer.reset();
  if (action === "closer" || action === "farther") viewer.zoom(ZOOM_STEP ** (action === "closer" ? -1 : 1));
  render();
});

document.addEventListener("input", ({ target }) => {
  if (target.matches("select")) return speak(target.value);
  state.query = target.value;
  render();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input")) return;
  event.preventDefault();
  state.edition.querySelector("input").focus();
});

addEventListener("beforeprint", () => all(state.edition, "details").forEach((entry) => (entry.open = true)));
addEventListener("afterprint", render);

editions.forEach(prepare);
document.body.classList.add("scripted");
render();
startViewer().then(
  () => viewer || showPictures(),
  (cause) => {
    console.warn("The pictures stand in for the 3D view:", cause);
    showPictures();
  },
);
