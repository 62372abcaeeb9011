import { COLOURS } from "../report/chart.js";
import { GRID, type Plane } from "./messages.js";

const STEP = 0.04;
const MOVES: Record<string, [number, number]> = {
  ArrowLeft: [-STEP, 0],
  ArrowRight: [STEP, 0],
  ArrowUp: [0, STEP],
  ArrowDown: [0, -STEP],
};

const colourOf = (label: number): string => COLOURS[label % COLOURS.length];

/** Draws the decision boundary, and turns clicks and keys into places in the plane. */
export class PlaneView {
  private readonly context: CanvasRenderingContext2D;
  private readonly cells = new OffscreenCanvas(GRID, GRID).getContext("2d") as OffscreenCanvasRenderingContext2D;
  private plane: Plane | undefined = undefined;
  private cursor = [0.5, 0.5];

  constructor(
    private readonly canvas: HTMLCanvasElement,
    choose: (x: number, y: number) => void,
  ) {
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    canvas.addEventListener("click", ({ offsetX, offsetY }) =>
      choose(offsetX / canvas.clientWidth, 1 - offsetY / canvas.clientHeight),
    );
    canvas.addEventListener("keydown", (event) => {
      const move = MOVES[event.key];
      if (move) this.cursor = this.cursor.map((value, axis) => Math.min(Math.max(value + move[axis], 0), 1));
      else if (event.key === "Enter" || event.key === " ") choose(this.cursor[0], this.cursor[1]);
      else return;
      event.preventDefault();
      this.draw();
    });
    for (const type of ["focus", "blur"]) canvas.addEventListener(type, () => this.draw());
  }

  draw(plane: Plane | undefined = this.plane): void {
    this.plane = plane;
    if (!plane) return;
    const { context, cells } = this;
    const side = this.canvas.width;
    cells.clearRect(0, 0, GRID, GRID);
    for (const [cell, label] of plane.cells.entries()) {
      cells.fillStyle = label < 0 ? "#888" : colourOf(label);
      cells.globalAlpha = 0.1 + 0.4 * plane.confidence[cell] * plane.confidence[cell];
      cells.fillRect(cell % GRID, GRID - 1 - Math.floor(cell / GRID), 1, 1);
    }
    context.clearRect(0, 0, side, side);
    context.drawImage(cells.canvas, 0, 0, side, side);
    context.strokeStyle = "#fff";
    context.lineWidth = 1;
    for (const [x, y, label] of plane.points) {
      context.fillStyle = colourOf(label);
      context.beginPath();
      // Shapes alternate too, so that two classes differ by more than colour.
      context.roundRect(x * side - 4, (1 - y) * side - 4, 8, 8, label % 2 ? 0 : 4);
      context.fill();
      context.stroke();
    }
    if (!this.canvas.matches(":focus-visible")) return;
    context.strokeStyle = getComputedStyle(this.canvas).color;
    context.lineWidth = 3;
    context.strokeRect(this.cursor[0] * side - 10, (1 - this.cursor[1]) * side - 10, 20, 20);
  }
}
