// Redraws the map's devices for the chosen frame, and zooms and pans its ground.
{
  const [slider, play] = ["time", "play"].map(byId);
  const picture = document.querySelector("#map > svg");
  const [ground, devices, scale] = [".ground", ".devices", ".scale"].map((selector) => picture.querySelector(selector));
  const size = ground.viewBox.baseVal.width;
  const colourOf = (resource) => timeline.colours[resource < 0 ? 0 : 1 + (resource % (timeline.colours.length - 1))];
  let [zoom, centre, chosenAt, timer] = [1, [size / 2, size / 2], null, null];

  function mark({ path, filled }, x, y, colour) {
    return shape("path", { class: "mark", d: `M${x} ${y}${path}`, fill: filled ? colour : "#fff", stroke: colour });
  }

  function link([nameIndex, txX, txY, rxX, rxY, resource, state, markIndex, inCell], enb) {
    const [name, symbol, colour, tti] = [timeline.names[nameIndex], timeline.marks[markIndex], colourOf(resource), view.frame.tti];
    const history = timeline.histories.find((one) => one.name === name && tti >= one.from && tti < one.from + one.ttis);
    const [x, y] = [txX / 100, txY / 100];
    const lengthM = Math.round((Math.hypot(txX - rxX, txY - rxY) / 100) * timeline.metresPerPixel);
    const facts = new Set([`${lengthM} m`, resource < 0 ? "no resource" : `resource ${resource}`, timeline.states[state], symbol.label]);
    const group = shape("g", { class: history ? "link followed" : "link", opacity: inCell ? 1 : 0.4 },
      shape("title", {}, `${name}: ${[...facts].join(", ")}${history || timeline.histories.length === 0 ? "" : " (not followed)"}`),
      shape("path", { d: `M${x} ${y}${enb ? `L${enb}` : ""}L${rxX / 100} ${rxY / 100}`, stroke: colour, fill: "none",
        "stroke-dasharray": enb ? "3 3" : "none" }), mark(symbol, x, y, colour));
    if (history) {
      const isChosen = history === view.history;
      group.append(shape("circle", { class: "mark", cx: x, cy: y, r: 9, fill: "transparent", stroke: isChosen ? "#1b1f24" : "none" }));
      group.addEventListener("click", () => setView({ history }));
      if (isChosen) chosenAt = [x, y];
    }
    return group;
  }

  function draw() {
    chosenAt = null;
    const enbOf = new Map(rows(view.frame.relays, 3).map(([index, x, y]) => [index, `${x / 100} ${y / 100}`]));
    devices.replaceChildren(...rows(view.frame.links, 9).map((row, index) => link(row, enbOf.get(index))),
      ...rows(view.frame.cues, 3).map(([x, y, resource]) => mark(timeline.marks.at(-2), x / 100, y / 100, colourOf(resource))));
    slider.value = timeline.frames.indexOf(view.frame);
    slider.ariaValueText = byId("now").value = `${show(msAt(view.frame.tti))} ms`;
  }

  function look(newZoom, at) {
    zoom = Math.min(32, Math.max(1, newZoom));
    const half = size / zoom / 2;
    centre = at.map((value) => Math.min(size - half, Math.max(half, value)));
    ground.setAttribute("viewBox", `${centre[0] - half} ${centre[1] - half} ${2 * half} ${2 * half}`);
    ground.style.setProperty("--shrink", 1 / zoom);
    picture.classList.toggle("zoomed", zoom > 1);
    scale.querySelector("text").textContent = `${show(scale.dataset.metres / zoom)} m`;
  }

  function setPlaying(playing) {
    clearInterval(timer);
    play.textContent = playing ? "Pause" : "Play";
    timer = !playing ? null : setInterval(() => {
      setView({ frame: timeline.frames[(timeline.frames.indexOf(view.frame) + 1) % timeline.frames.length] });
      if (view.frame === timeline.frames.at(-1)) setPlaying(false);
    }, 150);
  }

  slider.max = timeline.frames.length - 1;
  slider.addEventListener("input", () => setView({ frame: timeline.frames[slider.value] }));
  play.addEventListener("click", () => setPlaying(timer === null));
  byId("zoom-in").addEventListener("click", () => look(2 * zoom, zoom === 1 ? chosenAt ?? centre : centre));
  byId("zoom-out").addEventListener("click", () => look(zoom / 2, centre));
  picture.addEventListener("pointermove", (event) => {
    const perPixel = size / zoom / picture.clientWidth;
    if (event.buttons === 1) look(zoom, [centre[0] - event.movementX * perPixel, centre[1] - event.movementY * perPixel]);
  });
  document.addEventListener("view", draw);
  [slider, play, byId("now")].forEach((control) => (control.hidden = timeline.frames.length === 1));
  slider.parentElement.hidden = false;
  draw();
}
