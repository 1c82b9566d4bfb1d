// Stands the callouts upright in a column on either side, with leaders that end in a dot on their zones.

const MARGIN_PX = 10;
const GAP_PX = 8;
/** Callouts stand at whole rows. */
const ROW_PX = 3;
/** For hiding one row of the machine, of a zone, or at a leader's end: as pixels by which a callout would rather move. */
const COSTS = { machine: 12, zone: 100, end: 400 };
/** In a narrower view, callouts show their signs and numbers only. */
const ROOMY_PX = 700;
/** How far a point may lie behind the surface at its pixel and still count as seen. */
const SLACK_PX = 4;

class Callouts {
  constructor(overlay, scene) {
    const cards = new Map([...overlay.querySelectorAll(".callout")].map((card) => [card.dataset.callout, card]));
    cards.forEach((card) => (card.hidden = true));
    this.overlay = overlay;
    this.planes = scene.planes;
    this.items = scene.callouts.map(({ label, leaders }) => ({ card: cards.get(label), leaders, ends: [] }));
  }

  /** Chooses where each leader ends: in the middle of what can be seen of its zone. */
  aim(lens, surveyed) {
    this.surveyed = surveyed;
    const isKept = (point) => this.planes.every((plane) => dot(plane, point) + plane[3] <= 0.01);
    for (const item of this.items) {
      item.ends = item.leaders.flatMap((points) => {
        const inView = points.map((point) => ({ point, ...lens.project(point) })).filter((end) => "x" in end);
        for (const end of inView) {
          const { depth = Infinity, zone } = surveyed(end.x, end.y);
          // Only a point that was pinned may lie on a plain surface. A zone's point is then behind a thin sheet.
          const slack = SLACK_PX * lens.pixelSize(end.depth) * (zone || points.length === 1 ? 1 : -1);
          end.seen = isKept(end.point) && end.depth <= depth + slack;
        }
        const choice = inView.some((end) => end.seen) ? inView.filter((end) => end.seen) : inView;
        const [x, y] = ["x", "y"].map((axis) => choice.reduce((sum, end) => sum + end[axis], 0) / choice.length);
        return choice.sort((a, b) => Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y)).slice(0, 1);
      });
    }
  }

  place(lens) {
    const shown = [];
    for (const { card, ends } of this.items) {
      const pixels = ends.map(({ point, seen }) => ({ seen, ...lens.project(point) })).filter((end) => "x" in end);
      card.hidden = !pixels.length;
      if (pixels.length) shown.push({ card, pixels, ...pixels[0] });
    }
    shown.sort((a, b) => a.x - b.x);
    // Each goes to its nearer side, as long as the columns stay about as long as each other.
    const [nearerLeft, half] = [shown.filter(({ x }) => x < lens.width / 2).length, shown.length / 2];
    const split = clamp(nearerLeft, Math.floor(half - 0.5), Math.ceil(half + 0.5));
    const columns = [shown.slice(0, split), shown.slice(split)];
    const tools = this.overlay.querySelector(".tools");
    const room = tools.offsetTop - MARGIN_PX;
    const shrinkage = (compact) => {
      this.overlay.classList.toggle("compact", compact);
      const needed = (column) => column.reduce((sum, { card }) => sum + card.offsetHeight + GAP_PX, 0);
      return Math.min(1, ...columns.map((column) => room / needed(column)));
    };
    const size = lens.width >= ROOMY_PX && shrinkage(false) === 1 ? 1 : shrinkage(true);
    const ends = shown.flatMap(({ pixels }) => pixels);
    columns.forEach((column, side) => {
      const width = Math.max(0, ...column.map(({ card }) => card.offsetWidth * size));
      const left = side ? lens.width - MARGIN_PX - width : MARGIN_PX;
      const costs = Array.from({ length: Math.ceil(room / ROW_PX) }, (_, row) => this.cost(row, left, width, ends));
      stack(column, side, size, lens.width, costs);
    });
    for (const { card, left, top } of shown) card.style.transform = `translate(${left}px, ${top}px) scale(${size})`;
    this.overlay.querySelector(".leaders").replaceChildren(...shown.flatMap(leaderShapes));
  }

  /** What lies under a row is known from when the camera last stood still. */
  cost(row, left, width, ends) {
    const y = MARGIN_PX + row * ROW_PX;
    const under = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => this.surveyed?.(left + share * width, y) ?? {});
    const cover = under.reduce((sum, { depth, zone }) => sum + (zone ? COSTS.zone : depth ? COSTS.machine : 0), 0);
    const isNear = (end) => Math.abs(end.y - y) < 2 * GAP_PX && Math.abs(end.x - left - width / 2) < width / 2 + GAP_PX;
    return cover / under.length + (ends.some(isNear) ? COSTS.end : 0);
  }
}

/** `costs` holds, for each row, what it costs to cover it. */
function stack(column, side, size, width, costs) {
  column.sort((a, b) => a.y - b.y);
  for (const item of column) {
    [item.width, item.height] = [item.card.offsetWidth * size, item.card.offsetHeight * size];
    item.left = side ? width - MARGIN_PX - item.width : MARGIN_PX;
    item.rows = Math.floor((item.height + GAP_PX * size) / ROW_PX);
  }
  const above = [0];
  costs.forEach((cost, row) => above.push(above[row] + cost));
  const settle = () => {
    // By row: the cheapest way to stack the callouts so far above it, each near the height of its zone.
    let best = above.map(() => ({ cost: 0, rows: [] }));
    for (const { rows, height, y } of column) {
      let cheapest = { cost: Infinity, rows: [] };
      best = best.map((_, end) => {
        const row = end - rows;
        const away = Math.abs(MARGIN_PX + row * ROW_PX + height / 2 - y);
        const cost = row < 0 ? Infinity : best[row].cost + above[end] - above[row] + away;
        if (cost < cheapest.cost) cheapest = { cost, rows: [...best[row].rows, row] };
        return cheapest;
      });
    }
    column.forEach((item, at) => {
      item.top = MARGIN_PX + (best.at(-1).rows[at] ?? 0) * ROW_PX;
      item.port = { x: side ? item.left : item.left + item.width, y: item.top + item.height / 2 };
    });
  };
  settle();
  for (let tries = 2 * column.length; tries > 0; tries--) {
    const first = column.findIndex((a) => column.some((b) => crosses(a, b)));
    if (first < 0) break;
    const second = column.findIndex((b) => crosses(column[first], b));
    [column[first], column[second]] = [column[second], column[first]];
    settle();
  }
}

function crosses(a, b) {
  const sideOf = ({ port, x, y }, point) => (x - port.x) * (point.y - port.y) - (y - port.y) * (point.x - port.x);
  return sideOf(a, b.port) * sideOf(a, b) < 0 && sideOf(b, a.port) * sideOf(b, a) < 0;
}

function leaderShapes({ port, pixels }) {
  const shape = (name, attributes) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element;
  };
  return pixels.flatMap(({ x, y, seen }) => {
    const d = `M${port.x} ${port.y}L${x} ${y}`;
    const line = shape("path", { d, class: seen ? "seen" : "behind" });
    return [shape("path", { d, class: "halo" }), line, shape("circle", { cx: x, cy: y, r: 3.5 })];
  });
}

