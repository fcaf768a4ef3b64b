// Draws coloured triangles with WebGL.

const VERTEX_SHADER = `#version 300 es
uniform mat4 camera;
in vec3 corner;
out vec3 place;
void main() {
  place = corner;
  gl_Position = camera * vec4(corner, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec4 colour;
uniform bool isLit;
in vec3 place;
out vec4 pixel;
void main() {
  vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
  float light = 0.8 + 0.2 * dot(normal, vec3(0.3, -0.62, 0.85));
  pixel = isLit ? vec4(colour.rgb * light * colour.a, colour.a) : colour;
}`;

export class Scene {
  /** @type {Shape[]} */ shapes = [];
  /** @type {number[]} */ #firsts = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    const program = gl.createProgram();
    for (const [kind, source] of /** @type {const} */ ([
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.bindAttribLocation(program, 0, "corner");
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.gl = gl;
    this.camera = gl.getUniformLocation(program, "camera");
    this.colour = gl.getUniformLocation(program, "colour");
    this.isLit = gl.getUniformLocation(program, "isLit");
  }

  /** @param {Shape[]} shapes */
  load(shapes) {
    const all = new Float32Array(shapes.reduce((sum, shape) => sum + shape.corners.length, 0));
    let next = 0;
    this.#firsts = shapes.map(({ corners }) => {
      all.set(corners, next);
      next += corners.length;
      return (next - corners.length) / 3;
    });
    this.gl.bufferData(this.gl.ARRAY_BUFFER, all, this.gl.STATIC_DRAW);
    this.shapes = shapes;
  }

  /**
   * @param {number[]} camera
   * @param {(Colour | null)[]} colours For each shape; null hides it.
   */
  draw(camera, colours, isLit = true) {
    const { gl } = this;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(this.camera, false, camera);
    gl.uniform1i(this.isLit, Number(isLit));
    for (const isSolid of [true, false]) {
      gl.depthMask(isSolid);
      colours.forEach((colour, at) => colour && (colour[3] === 1) === isSolid && this.#drawShape(at, colour));
    }
  }

  /**
   * Tints the picture where these shapes are, even behind others.
   * @param {(Colour | null)[]} colours
   */
  glow(colours) {
    const { gl } = this;
    gl.depthMask(true);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    colours.forEach((colour, at) => colour && this.#drawShape(at, [colour[0], colour[1], colour[2], 0.55]));
  }

  /**
   * @param {number} at
   * @param {Colour} colour
   */
  #drawShape(at, colour) {
    this.gl.uniform4fv(this.colour, colour);
    this.gl.drawArrays(this.gl.TRIANGLES, this.#firsts[at], this.shapes[at].corners.length / 3);
  }

  /**
   * The solid shape at a pixel. Each is drawn in the colour of its number, without the smoothing that would mix those.
   * @type {(camera: number[], colours: (Colour | null)[], x: number, y: number) => Shape | undefined}
   */
  shapeAt = (camera, colours, x, y) => {
    const { gl } = this;
    const frame = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    const buffers = [
      [gl.RGBA8, gl.COLOR_ATTACHMENT0],
      [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    ].map(([format, attachment]) => {
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, gl.drawingBufferWidth, gl.drawingBufferHeight);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
      return buffer;
    });
    /** @type {(number: number) => Colour} */
    const coded = (number) => [(number & 255) / 255, ((number >> 8) & 255) / 255, (number >> 16) / 255, 1];
    this.draw(
      camera,
      colours.map((colour, at) => (colour?.[3] === 1 ? coded(at + 1) : null)),
      false,
    );
    const pixel = new Uint8Array(4);
    gl.readPixels(x, gl.drawingBufferHeight - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    gl.deleteFramebuffer(frame);
    buffers.forEach((buffer) => gl.deleteRenderbuffer(buffer));
    return this.shapes[pixel[0] + (pixel[1] << 8) + (pixel[2] << 16) - 1];
  };
}
