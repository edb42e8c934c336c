/** The parts of vtk.js's OpenGL layer that are used here and that its own typings leave out. */

export interface Program {
  findUniform(name: string): WebGLUniformLocation | -1;
}

interface ViewNode {
  traverse(pass: unknown): void;
  getViewNodeFor(renderable: unknown): ViewNode;
}

export interface GlWindow extends ViewNode {
  setSize(width: number, height: number): void;
  getShaderCache(): {
    readyShaderProgramArray(vertex: string, fragment: string, geometry: string): Program;
    readyShaderProgram(program: Program): Program;
  };
}

/** A number is a float, a list is a vector or matrix by its length, and `{unit}` is a sampler. */
export type Uniforms = Record<string, number | ArrayLike<number> | { unit: number }>;

export function setUniforms(gl: WebGL2RenderingContext, program: Program, uniforms: Uniforms): void {
  for (const [name, value] of Object.entries(uniforms)) {
    const location = program.findUniform(name);
    if (location === -1) continue;
    if (typeof value === 'number') gl.uniform1f(location, value);
    else if ('unit' in value) gl.uniform1i(location, value.unit);
    else if (value.length === 16) gl.uniformMatrix4fv(location, false, Float32Array.from(value));
    else if (value.length === 9) gl.uniformMatrix3fv(location, false, Float32Array.from(value));
    else gl[`uniform${value.length as 2 | 3 | 4}fv`](location, Float32Array.from(value));
  }
}
