import { UNITS } from './textures.ts';
import { type GlWindow, type Program, setUniforms, type Uniforms } from './vtk-types.ts';

const VERTEX = `//VTK::System::Dec
varying vec2 place;
void main() {
  place = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
  gl_Position = vec4(place, 0.0, 1.0);
}`;

/** Runs a fragment shader over the whole target. It gets `place`, in clip coordinates. */
export class ScreenPass {
  private program?: Program;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly glWindow: GlWindow,
    private readonly fragment: string,
  ) {}

  run(uniforms: Uniforms = {}): void {
    const { gl } = this;
    const cache = this.glWindow.getShaderCache();
    const source = `//VTK::System::Dec\n//VTK::Output::Dec\nvarying vec2 place;\n${this.fragment}`;
    this.program = this.program
      ? cache.readyShaderProgram(this.program)
      : cache.readyShaderProgramArray(VERTEX, source, '');
    setUniforms(gl, this.program, { ...UNITS, ...uniforms });
    gl.bindVertexArray(null);
    gl.disable(gl.DEPTH_TEST);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.enable(gl.DEPTH_TEST);
  }
}
