// Draws a scene with WebGL 2. A body is uploaded once, and drawn for all its instances at a time.

/** A colour and a matrix. */
const INSTANCE_FLOATS = 20;
const IN_PLACE = { axes: [1, 0, 0, 0, 1, 0, 0, 0, 1], origin: [0, 0, 0], colour: [255, 255, 255, 255] };
const NOTHING_THERE = 0xffff;

class Renderer {
  /** Throws where WebGL 2 is missing. `artwork` holds the signs' images by code. */
  constructor(canvas, model, artwork) {
    const gl = canvas.getContext("webgl2", { stencil: true });
    if (!gl) throw new Error("this browser has no WebGL 2");
    Object.assign(this, { gl, canvas, model, style: model.style });
    const program = linkProgram(gl, model.style);
    gl.useProgram(program);
    const names = "viewFromWorld clipFromView mode planeCount colour planes depthRange hatchPitch".split(" ");
    this.uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)]));
    this.meshes = model.meshes.map((mesh) => this.upload(mesh));
    this.instances = gl.createBuffer();
    this.surveyed = { frame: gl.createFramebuffer(), colour: gl.createRenderbuffer(), depth: gl.createRenderbuffer() };
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    const textures = new Map([...artwork].map(([code, image]) => [code, this.texture(image)]));
    for (const sign of model.scenes.flatMap((scene) => scene.signs)) {
      const positions = Float32Array.from(sign.corners.flat());
      const normals = Int8Array.of(0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0);
      const quad = { positions, normals, paint: new Uint32Array(4), indices: Uint32Array.of(0, 1, 2, 0, 2, 3) };
      Object.assign(sign, { mesh: this.upload({ ...quad, triangles: 2 }), texture: textures.get(sign.code) });
    }
    gl.enable(gl.DEPTH_TEST);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 2);
    gl.depthFunc(gl.LEQUAL);
  }

  texture(image) {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    for (const side of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, side, gl.CLAMP_TO_EDGE);
    return texture;
  }

  upload({ positions, normals, paint, indices, ...mesh }) {
    const { gl } = this;
    const fill = (target, data) => {
      gl.bindBuffer(target, gl.createBuffer());
      gl.bufferData(target, data, gl.STATIC_DRAW);
    };
    const [faces, edges] = [gl.createVertexArray(), gl.createVertexArray()];
    fill(gl.ARRAY_BUFFER, positions);
    for (const array of [edges, faces]) {
      gl.bindVertexArray(array);
      gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      for (const location of [0, 3, 4, 5, 6, 7]) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribDivisor(location, Math.sign(location));
      }
    }
    for (const [location, data, type] of [[1, normals, gl.BYTE], [2, paint, gl.UNSIGNED_BYTE]]) {
      fill(gl.ARRAY_BUFFER, data);
      gl.vertexAttribPointer(location, 4, type, data === paint, 0, 0);
      gl.enableVertexAttribArray(location);
    }
    fill(gl.ELEMENT_ARRAY_BUFFER, indices);
    return { ...mesh, faces, edges, translucent: mesh.colours?.some(([colour]) => colour?.[3] < 255) };
  }

  /** Sorts what the scene shows into batches, each a mesh with a stretch of the instance buffer. */
  stage(scene) {
    const { gl, model, meshes } = this;
    const [visibility, shifts, floats] = [expand(scene.visibility), expand(scene.shifts), []];
    const placed = (at) => ({ ...model.instances[at], origin: add(model.instances[at].origin, shifts[at]) });
    const batch = (mesh, instances, more) => {
      const first = floats.length / INSTANCE_FLOATS;
      for (const { axes, origin, colour } of instances) {
        floats.push(...scale(colour, 1 / 255), ...[0, 3, 6].flatMap((at) => [...axes.slice(at, at + 3), 0]), ...origin, 1);
      }
      const translucent = mesh.translucent || instances.some(({ colour }) => colour[3] < 255);
      return { mesh, first, count: instances.length, ranges: [[0, mesh.triangles]], translucent, ...more };
    };
    const bodies = (wanted) => {
      const byMesh = meshes.map(() => []);
      visibility.forEach((own, at) => own === wanted && byMesh[model.instances[at].mesh].push(placed(at)));
      return byMesh.flatMap((instances, mesh) => (instances.length ? [batch(meshes[mesh], instances)] : []));
    };
    const patch = ({ instance, mesh, triangles }, zone) => {
      const ranges = triangles && { ranges: spans(triangles).filter(([within]) => within).map((span) => span.slice(1)) };
      return batch(meshes[mesh ?? model.instances[instance].mesh], [placed(instance)], { zone, ...ranges });
    };
    const drawn = (zone) => model.zones[zone].patches.filter(({ instance }) => visibility[instance] !== "hidden");
    const volumes = scene.zones.filter((zone) => model.zones[zone].volume !== null);
    this.scene = scene;
    this.batches = {
      shown: bodies("shown"),
      ghosts: bodies("ghosted"),
      patches: scene.zones.flatMap((zone) => drawn(zone).map((one) => patch(one, zone))),
      volumes: volumes.map((zone) => batch(meshes[model.zones[zone].volume], [IN_PLACE], { zone })),
      props: scene.props.map(({ mesh, colour, ...more }) => batch(meshes[mesh], [{ ...IN_PLACE, colour }], more)),
      signs: scene.signs.map(({ mesh, texture }) => batch(mesh, [IN_PLACE], { texture })),
    };
    gl.bindBuffer(gl.ARRAY_BUFFER, this.instances);
    gl.bufferData(gl.ARRAY_BUFFER, Float32Array.from(floats), gl.STATIC_DRAW);
  }

  bind(array, batch) {
    const { gl } = this;
    gl.bindVertexArray(array);
    for (let column = 0; column < 5; column++) {
      const offset = 4 * (batch.first * INSTANCE_FLOATS + 4 * column);
      gl.vertexAttribPointer(3 + column, 4, gl.FLOAT, false, 4 * INSTANCE_FLOATS, offset);
    }
  }

  use(mode, colour = IN_PLACE.colour) {
    this.gl.uniform1i(this.uniforms.mode, mode);
    this.gl.uniform4fv(this.uniforms.colour, scale(colour, 1 / 255));
  }

  faces(batches, mode, colour) {
    const { gl } = this;
    this.use(mode, colour);
    for (const batch of batches.filter(({ mesh }) => mesh.triangles)) {
      this.bind(batch.mesh.faces, batch);
      if (batch.texture) gl.bindTexture(gl.TEXTURE_2D, batch.texture);
      for (const [first, count] of batch.ranges) {
        gl.drawElementsInstanced(gl.TRIANGLES, 3 * count, gl.UNSIGNED_INT, 12 * first, batch.count);
      }
    }
  }

  edges(batches, colour) {
    this.use(MODE.flat, colour);
    for (const batch of batches.filter(({ mesh }) => mesh.lines)) {
      this.bind(batch.mesh.edges, batch);
      this.gl.drawArraysInstanced(this.gl.LINES, batch.mesh.vertices, 2 * batch.mesh.lines, batch.count);
    }
  }

  cut(bySections) {
    this.gl.uniform1i(this.uniforms.planeCount, bySections ? this.scene.planes.length : 0);
  }

  begin(lens, frame, width, height, background) {
    const { gl, uniforms } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    gl.viewport(0, 0, width, height);
    gl.depthMask(true);
    gl.clearColor(background, background, background, background);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.uniformMatrix4fv(uniforms.viewFromWorld, false, lens.viewFromWorld());
    gl.uniformMatrix4fv(uniforms.clipFromView, false, lens.clipFromView());
    gl.uniform2f(uniforms.depthRange, lens.near, lens.far);
    gl.uniform1f(uniforms.hatchPitch, (9 * width) / lens.width);
    if (this.scene.planes.length) gl.uniform4fv(uniforms.planes, this.scene.planes.flat());
    this.cut(false);
  }

  draw(lens) {
    const { gl, canvas, style } = this;
    const { shown, ghosts, patches, volumes, props, signs } = this.batches;
    const zoneColour = (opacity) => [...style.zone.slice(0, 3), 255 * opacity];
    // Beyond two pixels to a CSS pixel the edges, which are one pixel wide, would fade.
    const [width, height] = [lens.width, lens.height].map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.begin(lens, null, width, height, 0);
    gl.enable(gl.BLEND);
    for (const prop of props) {
      this.faces([prop], prop.hatched ? MODE.hatched : MODE.opaque);
      this.edges([prop], prop.line);
    }
    this.cut(true);
    this.faces(shown, MODE.opaque);
    this.faces(patches, MODE.tinted, zoneColour(1));
    this.edges(shown, style.edge);

    gl.depthMask(false);
    gl.enable(gl.CULL_FACE);
    this.faces(signs, MODE.sign);
    gl.disable(gl.CULL_FACE);
    this.faces(shown.filter((batch) => batch.translucent), MODE.translucent);
    // A zone shows faintly through what hides it, once at each pixel.
    gl.enable(gl.STENCIL_TEST);
    gl.stencilFunc(gl.EQUAL, 0, 0xff);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR);
    gl.depthFunc(gl.GREATER);
    this.faces(patches, MODE.flat, zoneColour(style.hiddenZoneOpacity));
    gl.depthFunc(gl.LEQUAL);
    gl.disable(gl.STENCIL_TEST);
    this.faces(volumes, MODE.tinted, zoneColour(style.volumeOpacity));
    this.edges(volumes, zoneColour(0.8));

    // Only the nearest ghost at a pixel is drawn.
    gl.depthMask(true);
    gl.colorMask(false, false, false, false);
    this.faces(ghosts, MODE.flat);
    gl.colorMask(true, true, true, true);
    this.faces(ghosts, MODE.tinted, style.ghost);
    this.edges(ghosts, style.ghostEdge);
  }

  /** Gives a function that tells the depth and the zone, if any, at a pixel. */
  survey(lens, withVolumes) {
    const { gl, surveyed, batches } = this;
    const [width, height] = [lens.width, lens.height].map(Math.ceil);
    gl.bindFramebuffer(gl.FRAMEBUFFER, surveyed.frame);
    for (const [buffer, format, attachment] of [
      [surveyed.colour, gl.RGBA8, gl.COLOR_ATTACHMENT0],
      [surveyed.depth, gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    ]) {
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }
    this.begin(lens, surveyed.frame, width, height, 1);
    gl.disable(gl.BLEND);
    this.faces(batches.props, MODE.survey, [0, 0, 0, 0]);
    this.cut(true);
    this.faces(batches.shown, MODE.survey, [0, 0, 0, 0]);
    for (const batch of [...batches.patches, ...(withVolumes ? batches.volumes : [])]) {
      this.faces([batch], MODE.survey, [(batch.zone + 1) >> 8, (batch.zone + 1) & 255, 0, 0]);
    }
    const pixels = new DataView(new ArrayBuffer(4 * width * height));
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return (x, y) => {
      const at = 4 * (clamp(height - 1 - Math.floor(y), 0, height - 1) * width + clamp(Math.floor(x), 0, width - 1));
      const steps = pixels.getUint16(at);
      if (steps === NOTHING_THERE) return {};
      const depth = lens.near + ((lens.far - lens.near) * steps) / (NOTHING_THERE - 1);
      return { depth, zone: this.model.zones[pixels.getUint16(at + 2) - 1] };
    };
  }
}

