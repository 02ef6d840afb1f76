// The streets of the agency's own map, drawn under a Leaflet map. Any key or token may read them.

import * as L from "leaflet";
import type { createClient, Output } from "./api";

type Api = ReturnType<typeof createClient>;
type Label = Output<"MapLabel">;
type Box = { left: number; top: number; right: number; bottom: number };

const SIZE = 512;
const GROUND = "#f1f2ee";
const AREAS = { green: "#dfe9d8", water: "#c6dcec" };
/** From the bottom up: a colour, and the width at zoom 15. A road also has an edge. */
const LINES: [kind: string, colour: string, width: number, edge?: string][] = [
  ["river", AREAS.water, 3],
  ["rail", "#b4b8bd", 1.2],
  ["lane", "#fff", 1.6, "#dcdedb"],
  ["street", "#fff", 3.6, "#c8ccca"],
  ["through", "#fff", 5, "#b4b9b9"],
  ["main", "#fdf6dd", 6, "#bfb48c"],
  ["highway", "#f7e3c3", 7, "#bf9f6c"],
];
const FONTS: Record<string, string> = {
  city: "600 14px",
  town: "600 13px",
  village: "600 12px",
  landmark: "italic 11px",
  house: "10px",
};
const CREDIT =
  '© <a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">OpenStreetMap</a> contributors';

class Streets extends L.GridLayer {
  private readonly credit = L.control.attribution({ prefix: false }).addAttribution(CREDIT);

  constructor(private readonly api: Api) {
    super({ tileSize: SIZE, minZoom: 1, className: "streets" });
    this.on("remove", () => this.credit.remove());
  }

  protected override createTile({ x, y, z }: L.Coords, done: L.DoneCallback) {
    const canvas = document.createElement("canvas");
    // Leaflet's zooms are those of tiles of half this size.
    this.api.get("/v1/map/tiles/{z}/{x}/{y}", { path: { z: z - 1, x, y } }).then(
      (tile) => {
        if (tile && this._map) {
          draw(canvas, tile, z);
          if (!this.credit.getContainer()?.isConnected) this.credit.addTo(this._map);
        }
        done(undefined, canvas);
      },
      (error) => done(error, canvas),
    );
    return canvas;
  }
}

/** It stays blank without a map, and credits OpenStreetMap once it shows anything. */
export const streetLayer = (api: Api): L.GridLayer => new Streets(api);

function draw(canvas: HTMLCanvasElement, { paths, labels }: Output<"Tile">, zoom: number) {
  canvas.width = canvas.height = Math.round(SIZE * devicePixelRatio);
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(canvas.width / SIZE, canvas.width / SIZE);
  pen.fillStyle = GROUND;
  pen.fillRect(0, 0, SIZE, SIZE);
  for (const [kind, colour] of Object.entries(AREAS)) {
    pen.fillStyle = colour;
    pen.fill(new Path2D(paths[kind]), "evenodd");
  }
  pen.lineCap = pen.lineJoin = "round";
  const stroke = (kind: string, colour: string, width: number) => {
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.stroke(new Path2D(paths[kind]));
  };
  const scale = Math.max(0.25, 1.45 ** (zoom - 15));
  for (const [kind, colour, width, edge] of LINES)
    stroke(kind, edge ?? colour, width * scale + (edge ? 1.2 : 0));
  for (const [kind, colour, width, edge] of LINES) if (edge) stroke(kind, colour, width * scale);
  const taken: Box[] = [];
  for (const label of labels) write(pen, label, taken);
}

/** Only where it has room. One near the tile's edge moves in, or it would be cut. */
function write(pen: CanvasRenderingContext2D, { kind, text, angle, room, ...at }: Label, taken: Box[]) {
  pen.font = `${FONTS[kind] ?? "11px"} system-ui, sans-serif`;
  const { width } = pen.measureText(text);
  if (width > (room ?? SIZE / 3)) return;
  const reach = (along: number) => (Math.abs(along) * width) / 2 + 7;
  const [across, down] = [reach(Math.cos(angle)), reach(Math.sin(angle))];
  const x = Math.min(Math.max(at.x, across), SIZE - across);
  const y = Math.min(Math.max(at.y, down), SIZE - down);
  const box = { left: x - across, top: y - down, right: x + across, bottom: y + down };
  if (taken.some((b) => b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom))
    return;
  taken.push(box);
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineWidth: 3 });
  Object.assign(pen, { strokeStyle: "#fff", fillStyle: "#4c5663" });
  pen.strokeText(text, 0, 0);
  pen.fillText(text, 0, 0);
  pen.restore();
}
