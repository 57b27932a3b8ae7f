// Uses the page of a trace as a person would, and leaves what it saw in the element #seen.
{
  const all = selector => [...document.querySelectorAll(selector)];
  const text = selector => document.querySelector(selector)?.textContent ?? "";
  const press = key => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const click = selector => document.querySelector(selector).click();
  const look = () => ({
    step: Number(text("#counter").split(" ")[1]),
    token: text(".token.current b"),
    source: text("#source mark"),
    stack: all("#stack li").map(it => it.textContent),
    variables: all("#variables tr").map(row => [...row.children].map(it => it.textContent).join("=")),
  });
  const after = action => (action(), look());
  const slide = step => {
    const slider = document.querySelector("#slider");
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
  };
  const isInView = panel => {
    const { width, height, right, bottom } = panel.getBoundingClientRect();
    return width > 100 && height > 100 && right <= innerWidth && bottom <= innerHeight;
  };

  const seen = { errors: [], stepsThatJump: [] };
  addEventListener("error", event => seen.errors.push(event.message));
  seen.start = look();
  seen.twoKeys = after(() => ["ArrowRight", "ArrowRight"].forEach(press));
  seen.nextButton = after(() => click("#next"));
  seen.backKey = after(() => press("ArrowLeft"));
  seen.slider = after(() => slide(6));
  seen.backButton = after(() => click("#back"));
  seen.endKey = after(() => press("End"));
  seen.output = text("#output");
  seen.images = document.images.length;
  for (let step = 0; step <= seen.endKey.step; step++) {
    slide(step);
    if (all("#arcs .taken").length) seen.stepsThatJump.push(step);
  }
  seen.homeKey = after(() => press("Home"));
  seen.outputAtStart = text("#output");
  seen.arcs = all("#arcs path").filter(path => path.getTotalLength() > 10).length;
  seen.panelsInView = all("main section").filter(isInView).length;
  const { scrollWidth, clientWidth } = document.querySelector("#source").parentNode;
  seen.isSourceCutOff = scrollWidth > clientWidth;
  seen.loaded = performance.getEntriesByType("resource").length;
  Object.assign(seen, { sourceText: text("#source"), title: document.title, notice: text("#notice") });

  const record = Object.assign(document.createElement("script"), { id: "seen", type: "application/json" });
  record.textContent = JSON.stringify(seen).replaceAll("<", "\\u003c");
  document.body.append(record);
}
