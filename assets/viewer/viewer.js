// The 3D view: moves the camera by mouse, touch and keys, and draws only when something has changed.

const FLIGHT_MS = 450;
const REST_MS = 120;
const RADIANS_A_PIXEL = 0.007;
const CLICK_PX = 5;
const KEY_STEP_PX = 30;
const ZOOM_STEP = 1.3;

class Viewer {
  /** `onZone` is given the zone that was clicked. */
  constructor(renderer, onZone) {
    Object.assign(this, { renderer, onZone, model: renderer.model, pointers: new Map() });
    for (const surface of document.querySelectorAll(".surface")) this.listen(surface);
    new ResizeObserver(() => this.redraw()).observe(renderer.canvas);
  }

  /** The overlay is that of the page's language. */
  show(number, overlay) {
    this.scene = this.model.scenes[number];
    this.renderer.stage(this.scene);
    this.label(overlay);
    this.reset();
  }

  label(overlay) {
    this.callouts = new Callouts(overlay, this.scene);
    this.redraw();
  }

  reset() {
    const flies = this.camera && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const flight = flies && { from: this.camera, start: performance.now() };
    this.move(this.scene.camera);
    this.flight = flight;
  }

  move(camera) {
    Object.assign(this, { camera, flight: null });
    this.redraw();
  }

  lens() {
    const { clientWidth, clientHeight } = this.renderer.canvas;
    return new Lens(this.camera, clientWidth, clientHeight, this.scene);
  }

  redraw() {
    this.surveyed = null;
    this.renderer.canvas.ariaBusy = "true";
    clearTimeout(this.resting);
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (!this.scene || !this.renderer.canvas.clientWidth) return;
      if (this.flight) {
        const share = clamp((performance.now() - this.flight.start) / FLIGHT_MS, 0, 1);
        this.camera = between(this.flight.from, this.scene.camera, share * share * (3 - 2 * share));
        if (share === 1) Object.assign(this, { flight: null, camera: this.scene.camera });
      }
      this.renderer.draw(this.lens());
      this.callouts.place(this.lens());
      if (this.flight) this.redraw();
      else this.resting = setTimeout(() => this.rest(), REST_MS);
    });
  }

  /** Reading pixels back is slow, so it waits until the camera stands still. */
  rest() {
    const lens = this.lens();
    if (!lens.width) return;
    this.surveyed = this.renderer.survey(lens, false);
    this.callouts.aim(lens, this.surveyed);
    this.callouts.place(lens);
    this.renderer.canvas.ariaBusy = "false";
  }

  /** Towards what lies under a pixel, or else the middle. */
  zoom(factor, pixel) {
    const [lens, radius] = [this.lens(), Math.max(this.scene.radius, this.scene.camera.height_mm)];
    const height = clamp(this.camera.height_mm * factor, radius / 2000, radius * 20);
    const towards = pixel ? lens.unproject(pixel.x, pixel.y, this.surveyed?.(pixel.x, pixel.y).depth) : this.camera.target;
    this.move(zoom(this.camera, towards, height / this.camera.height_mm));
  }

  drag(x, y, pans) {
    this.move(pans ? pan(this.lens(), x, y) : orbit(this.camera, this.model.up, x * RADIANS_A_PIXEL, y * RADIANS_A_PIXEL));
  }

  /** A face goes before a volume around it. */
  click({ x, y }) {
    const zoneAt = (withVolumes) => this.renderer.survey(this.lens(), withVolumes)(x, y).zone;
    const zone = zoneAt(false) ?? zoneAt(true);
    if (zone) this.onZone(zone);
  }

  listen(surface) {
    const { pointers } = this;
    const pixelOf = ({ offsetX, offsetY }) => ({ x: offsetX, y: offsetY });
    const on = (type, handle) => surface.addEventListener(type, handle, { passive: false });
    on("contextmenu", (event) => event.preventDefault());
    on("pointerdown", (event) => {
      surface.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
      this.mayClick = pointers.size === 1 && event.button === 0;
    });
    on("pointermove", (event) => {
      const [last, now] = [pointers.get(event.pointerId), pixelOf(event)];
      if (!last) return surface.classList.toggle("on-zone", Boolean(this.surveyed?.(now.x, now.y).zone));
      const [x, y] = [now.x - last.x, now.y - last.y];
      if (this.mayClick && Math.hypot(x, y) < CLICK_PX) return;
      this.mayClick = false;
      pointers.set(event.pointerId, now);
      const other = [...pointers.values()].find((pixel) => pixel !== now);
      if (!other) return this.drag(x, y, event.shiftKey || event.buttons > 1);
      const spread = (pixel) => Math.hypot(pixel.x - other.x, pixel.y - other.y) || 1;
      this.drag(x / 2, y / 2, true);
      this.zoom(spread(last) / spread(now), { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
    });
    on("pointerup", (event) => pointers.delete(event.pointerId) && this.mayClick && this.click(pixelOf(event)));
    on("pointercancel", (event) => pointers.delete(event.pointerId));
    on("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 30;
      this.zoom(ZOOM_STEP ** (clamp(pixels, -300, 300) / 150), pixelOf(event));
    });
    on("keydown", (event) => {
      const step = (x, y) => () => this.drag(x * KEY_STEP_PX, y * KEY_STEP_PX, event.shiftKey);
      const action = {
        ArrowLeft: step(-1, 0),
        ArrowRight: step(1, 0),
        ArrowUp: step(0, -1),
        ArrowDown: step(0, 1),
        "+": () => this.zoom(1 / ZOOM_STEP),
        "=": () => this.zoom(1 / ZOOM_STEP),
        "-": () => this.zoom(ZOOM_STEP),
        Home: () => this.reset(),
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }
}

