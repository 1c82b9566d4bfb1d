// Unpacks the model. The export's `geometry.rs` describes the format.

async function unpackModel(base64) {
  const binary = atob(base64);
  const packed = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) packed[at] = binary.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const model = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)));

  function readSeries(into, first, stride, scale = 1, offset = 0) {
    for (let slot = first, value = 0; slot < into.length; slot += stride) {
      let number = 0;
      for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
        byte = bytes[at++];
        number |= (byte & 127) << shift;
      }
      value += (number >>> 1) ^ -(number & 1);
      into[slot] = value * scale + offset;
    }
  }

  for (const mesh of model.meshes) {
    // The ends of the lines follow the vertices of the triangles.
    mesh.positions = new Float32Array(3 * (mesh.vertices + 2 * mesh.lines));
    mesh.normals = new Int8Array(4 * mesh.vertices);
    mesh.indices = new Uint32Array(3 * mesh.triangles);
    for (let axis = 0; axis < 3; axis++) {
      readSeries(mesh.positions, axis, 3, mesh.step, mesh.min[axis]);
      readSeries(mesh.normals, axis, 4);
    }
    readSeries(mesh.indices, 0, 1);
    mesh.paint = new Uint32Array(mesh.vertices);
    for (const [colour, first, count] of spans(mesh.colours)) {
      if (colour) mesh.paint.fill(new Uint32Array(Uint8Array.from(colour).buffer)[0], first, first + count);
    }
  }
  return model;
}

/** Gives each of the runs as its value, start and length. */
function spans(runs) {
  let end = 0;
  return runs.map(([value, count]) => [value, (end += count) - count, count]);
}

function expand(runs) {
  return runs.flatMap(([value, count]) => Array(count).fill(value));
}

