"use strict";

const LARGEST_PIXEL = 32; // on the screen, at the most zoom
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

// One failure's pictures. All show the same part: `zoom` times enlarged, round `x` and `y`,
// which are shares of the width and the height.
class Viewer {
  constructor(article) {
    this.article = article;
    this.find = (selector) => article.querySelector(selector);
    this.width = Number(article.style.getPropertyValue("--width"));
    this.height = Number(article.style.getPropertyValue("--height"));
    this.regions = [...article.querySelectorAll(".actual .changed")].map((box) => JSON.parse(box.dataset.box));
    this.region = -1;
    this.slider = this.find("input");
    article.classList.toggle("alone", !this.find(".baseline"));
    this.setView("side");
    this.toggleBoxes(true);
    this.listen();
  }

  get pixelOnScreen() {
    const { clientWidth, clientHeight } = this.find(".actual");
    return Math.min(clientWidth / this.width, clientHeight / this.height);
  }

  show(zoom = this.zoom ?? 1, x = this.x ?? 0.5, y = this.y ?? 0.5) {
    this.zoom = clamp(zoom, 1, Math.max(1, LARGEST_PIXEL / this.pixelOnScreen));
    const half = 0.5 / this.zoom;
    this.x = clamp(x, half, 1 - half);
    this.y = clamp(y, half, 1 - half);
    const { style, classList } = this.article;
    style.setProperty("--zoom", `${100 * this.zoom}%`);
    style.setProperty("--left", `${50 - 100 * this.x * this.zoom}%`);
    style.setProperty("--top", `${50 - 100 * this.y * this.zoom}%`);
    classList.toggle("zoomed", this.zoom > 1);
    classList.toggle("magnified", this.zoom * this.pixelOnScreen >= 2);
    this.find(".zoom").textContent = `${Math.round(this.zoom)}×`;
  }

  setView(view) {
    if (view !== "side" && !this.find(".baseline")) return;
    this.article.dataset.view = view;
    for (const button of this.article.querySelectorAll("button[data-view]")) {
      button.setAttribute("aria-pressed", button.dataset.view === view);
    }
    this.show();
  }

  toggleBoxes(shown = this.article.classList.contains("no-boxes")) {
    this.article.classList.toggle("no-boxes", !shown);
    this.find('[data-key="b"]').setAttribute("aria-pressed", shown);
  }

  nextRegion() {
    if (!this.regions.length) return;
    this.region = (this.region + 1) % this.regions.length;
    const [x, y, width, height] = this.regions[this.region];
    const zoom = 0.7 * Math.min(this.width / width, this.height / height);
    this.show(zoom, (x + width / 2) / this.width, (y + height / 2) / this.height);
  }

  slideTo(percent) {
    this.slider.value = percent;
    this.article.style.setProperty("--split", `${this.slider.value}%`);
  }

  // Gives false if the arrow has nothing to do here, and may scroll the page.
  arrow(right, down) {
    if (this.zoom > 1) this.show(this.zoom, this.x + right / 8 / this.zoom, this.y + down / 8 / this.zoom);
    else if (right && this.article.dataset.view === "slider") this.slideTo(Number(this.slider.value) + 5 * right);
    else return false;
  }

  async copy(what) {
    if (!this.find(`.${what}`)) return;
    const [button, code] = this.find(`.${what}`).children;
    getSelection().selectAllChildren(code);
    let copied = true;
    try {
      await navigator.clipboard.writeText(code.textContent);
    } catch {
      copied = document.execCommand("copy"); // a page served over plain HTTP has no clipboard
    }
    button.textContent = copied ? "Copied" : "Now Ctrl-C";
    setTimeout(() => (button.textContent = `Copy to ${what}`), 1500);
  }

  // Where the pointer is in the picture, in shares of its sides.
  pointedAt(event) {
    const stage = event.currentTarget.querySelector(".stage").getBoundingClientRect();
    return [(event.clientX - stage.left) / stage.width, (event.clientY - stage.top) / stage.height];
  }

  tellPixel([across, down]) {
    const x = clamp(Math.floor(across * this.width), 0, this.width - 1);
    const y = clamp(Math.floor(down * this.height), 0, this.height - 1);
    const colours = [...this.article.querySelectorAll(".baseline img, .actual img")].map((image) => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context.drawImage(image, -x, -y);
      const [red, green, blue, alpha] = context.getImageData(0, 0, 1, 1).data;
      return `${image.alt} ${red} ${green} ${blue}${alpha < 255 ? ` ${alpha}` : ""}`;
    });
    this.find("output").textContent = `${x}, ${y}: ${colours.join(", ")}`;
  }

  drag(event) {
    const figure = event.currentTarget;
    if (this.zoom > 1) {
      const x = this.x - event.movementX / figure.clientWidth / this.zoom;
      const y = this.y - event.movementY / figure.clientHeight / this.zoom;
      this.show(this.zoom, x, y);
    } else if (this.article.dataset.view === "slider") {
      this.slideTo(100 * this.pointedAt(event)[0]);
    }
  }

  listen() {
    for (const kind of ["pointerdown", "focusin"]) this.article.addEventListener(kind, () => choose(this));
    this.slider.oninput = () => this.slideTo(this.slider.value);
    for (const what of ["accept", "visit"]) {
      this.find(`.${what} button`)?.addEventListener("click", () => this.copy(what));
    }
    for (const button of this.article.querySelectorAll("[data-key]")) {
      button.onclick = () => KEYS[button.dataset.key](this);
    }
    for (const figure of this.article.querySelectorAll("figure")) {
      figure.onpointerdown = (event) => {
        figure.setPointerCapture(event.pointerId);
        if (this.zoom > 1 || this.article.dataset.view === "slider") this.drag(event);
        else this.show(4, ...this.pointedAt(event));
      };
      figure.onpointermove = (event) => {
        if (figure.hasPointerCapture(event.pointerId)) this.drag(event);
        this.tellPixel(this.pointedAt(event));
      };
    }
  }
}

const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  1: (viewer) => viewer.setView("side"),
  2: (viewer) => viewer.setView("slider"),
  3: (viewer) => viewer.setView("blink"),
  "+": (viewer) => viewer.show(viewer.zoom * 2),
  "=": (viewer) => viewer.show(viewer.zoom * 2),
  "-": (viewer) => viewer.show(viewer.zoom / 2),
  0: (viewer) => viewer.show(1),
  r: (viewer) => viewer.nextRegion(),
  b: (viewer) => viewer.toggleBoxes(),
  a: (viewer) => viewer.copy("accept"),
  v: (viewer) => viewer.copy("visit"),
  arrowleft: (viewer) => viewer.arrow(-1, 0),
  arrowright: (viewer) => viewer.arrow(1, 0),
  arrowup: (viewer) => viewer.arrow(0, -1),
  arrowdown: (viewer) => viewer.arrow(0, 1),
};

const viewers = [...document.querySelectorAll("article")].map((article) => new Viewer(article));
let current = null; // the one that takes the keys

function choose(viewer) {
  current?.article.classList.remove("current");
  current = viewer;
  current.article.classList.add("current");
}

function step(by) {
  const { article } = viewers[clamp(viewers.indexOf(current) + by, 0, viewers.length - 1)];
  article.focus({ preventScroll: true });
  article.scrollIntoView();
}

// Whoever scrolls away from the current failure means the one that is now in view.
function followScrolling() {
  const isInView = ({ article }) => {
    const { top, bottom } = article.getBoundingClientRect();
    return bottom > 120 && top < innerHeight;
  };
  if (!isInView(current)) choose(viewers.find(isInView) ?? current);
}

function onKey(event) {
  const action = KEYS[event.key.toLowerCase()];
  const isTheSliders = event.target.matches("input") && event.key.startsWith("Arrow");
  if (!action || isTheSliders || event.ctrlKey || event.metaKey || event.altKey) return;
  if (action(current) !== false) event.preventDefault();
}

if (viewers.length) {
  choose(viewers[0]);
  addEventListener("keydown", onKey);
  addEventListener("scroll", followScrolling);
}
