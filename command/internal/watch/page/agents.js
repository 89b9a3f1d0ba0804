// Draws the agents on a canvas: as a network if they are few, else as tiles.
const element = (id) => document.getElementById(id);
const canvas = element("canvas");
const [linkColour, downColour, unknownColour] = ["#b4bcc6", "#e11d1d", "#dde1e6"];

let agents = null;
let places = [];
let pointer = null;

function shadeIndex(distance) {
  const share = (Math.log10(distance) - agents.low) / (agents.high - agents.low);
  return Math.round(Math.min(Math.max(share, 0), 1) * (agents.shades.length - 1));
}

const colourOf = (distance) => (distance === null ? unknownColour : agents.shades[shadeIndex(distance)]);

function drawLinks(pen, radius) {
  const links = agents.network.links ?? [];
  pen.strokeStyle = pen.fillStyle = linkColour;
  pen.lineWidth = links.length > 500 ? 0.4 : links.length > 60 ? 0.8 : 1.5;
  pen.beginPath();
  for (const [from, to] of links) {
    pen.moveTo(...places[from]);
    pen.lineTo(...places[to]);
  }
  pen.stroke();
  if (!agents.network.directed || links.length > 300) return;
  const length = Math.min(10, radius + 2);
  for (const [from, to] of links) {
    const angle = Math.atan2(places[from][1] - places[to][1], places[from][0] - places[to][0]);
    const step = ([x, y], distance, turn) => [x + distance * Math.cos(angle + turn), y + distance * Math.sin(angle + turn)];
    const tip = step(places[to], radius, 0);
    pen.beginPath();
    for (const corner of [tip, step(tip, length, 0.4), step(tip, length, -0.4)]) pen.lineTo(...corner);
    pen.fill();
  }
}

function drawNetwork(pen, width, height) {
  const { x, y } = agents.network;
  const radius = Math.min(16, Math.max(2.5, height / (6 * Math.sqrt(x.length))));
  const span = (values) => Math.max(Math.max(...values) - Math.min(...values), 1e-9);
  const scale = Math.min((width - 2 * radius - 24) / span(x), (height - 2 * radius - 12) / span(y));
  places = x.map((_, n) => [width / 2 + scale * (x[n] - 0.5), height / 2 + scale * (y[n] - 0.5)]);
  drawLinks(pen, radius);
  pen.font = "600 12px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  places.forEach((place, n) => {
    const distance = agents.distances[n];
    pen.fillStyle = colourOf(distance);
    pen.beginPath();
    pen.arc(...place, radius, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = distance === null || shadeIndex(distance) > 0.55 * agents.shades.length ? "#1c222b" : "#fff";
    if (radius >= 9) pen.fillText(n, ...place);
  });
  return radius;
}

function drawTiles(pen, width, height) {
  const count = agents.distances.length;
  const columns = Math.ceil(Math.sqrt(count)); // as in a square grid, whose neighbours then touch
  const rows = Math.ceil(count / columns);
  const inset = 10;
  const [across, down] = [(width - 2 * inset) / columns, (height - 2 * inset) / rows];
  places = agents.distances.map((distance, n) => {
    const [left, top] = [inset + across * (n % columns), inset + down * Math.floor(n / columns)];
    pen.fillStyle = colourOf(distance);
    pen.fillRect(left, top, across + 0.5, down + 0.5);
    return [left + across / 2, top + down / 2];
  });
  return down / 2;
}

function drawCrosses(pen, radius) {
  pen.beginPath();
  for (const agent of agents.down ?? []) {
    const [x, y] = places[Math.floor(agent / agents.stride)];
    for (const side of [-radius, radius]) {
      pen.moveTo(x - radius, y + side);
      pen.lineTo(x + radius, y - side);
    }
  }
  pen.lineCap = "round";
  for ([pen.strokeStyle, pen.lineWidth] of [["#fff", 5.5], [downColour, 2.5]]) pen.stroke();
}

function describePointed() {
  if (!pointer) return "Point at an agent to read its distance.";
  const away = ([x, y]) => Math.hypot(x - pointer[0], y - pointer[1]);
  const n = places.reduce((best, place, other) => (away(place) < away(places[best]) ? other : best), 0);
  const [agent, name, distance] = [n * agents.stride, agents.network?.names?.[n], agents.distances[n]];
  return `Agent ${agent}${name ? ` (${name})` : ""}: ${distance?.toExponential(2) ?? "not a number"}${agents.down?.includes(agent) ? ", down" : ""}`;
}

function draw() {
  if (!agents) return;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const radius = (agents.network ? drawNetwork : drawTiles)(pen, width, height);
  drawCrosses(pen, Math.max(5, 0.85 * radius));
  element("pointed").textContent = describePointed();
}

export function showAgents(latest) {
  agents = latest;
  element("agents").hidden = !agents;
  if (!agents) return;
  element("agents-caption").textContent = agents.caption;
  element("low").textContent = String(agents.low).replace("-", "−");
  element("high").textContent = String(agents.high).replace("-", "−");
  element("shades").style.background = `linear-gradient(to right, ${agents.shades.join(", ")})`;
  draw();
}

function point(at) {
  pointer = at;
  element("pointed").textContent = describePointed();
}

canvas.addEventListener("pointermove", (event) => point([event.offsetX, event.offsetY]));
canvas.addEventListener("pointerdown", (event) => point([event.offsetX, event.offsetY]));
canvas.addEventListener("mouseleave", () => point(null));
addEventListener("resize", draw);
