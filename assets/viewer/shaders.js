// One program draws everything, so that a zone lands on exactly the depth of its face.

const MODE = { opaque: 0, translucent: 1, tinted: 2, flat: 3, hatched: 4, sign: 5, survey: 6 };

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 faceColour;
layout(location = 3) in vec4 instanceColour;
layout(location = 4) in mat4 worldFromMesh;
uniform mat4 viewFromWorld, clipFromView;
out vec3 world, viewNormal;
out vec2 texel;
out float depth;
flat out vec4 ownColour;
invariant gl_Position;

void main() {
  world = (worldFromMesh * vec4(position, 1.0)).xyz;
  vec4 view = viewFromWorld * vec4(world, 1.0);
  viewNormal = mat3(viewFromWorld) * mat3(worldFromMesh) * normal;
  // A sign has no use for normals, and keeps its texture coordinates there.
  texel = normal.xy;
  depth = -view.z;
  ownColour = faceColour.a > 0.0 ? faceColour : instanceColour;
  gl_Position = clipFromView * view;
}`;

function fragmentShader(style) {
  return `#version 300 es
precision highp float;
uniform int mode, planeCount;
uniform vec4 colour, planes[3];
uniform vec2 depthRange;
uniform float hatchPitch;
uniform sampler2D artwork;
in vec3 world, viewNormal;
in vec2 texel;
in float depth;
flat in vec4 ownColour;
out vec4 result;

vec4 shaded(vec4 paint) {
  vec3 normal = normalize(viewNormal);
  normal = normal.z < -0.3 ? -normal : vec3(normal.xy, abs(normal.z));
  float light = float(${style.ambient}) + float(${style.head}) * normal.z
    + max(dot(normal, vec3(${style.key})), 0.0) + max(dot(normal, vec3(${style.fill})), 0.0);
  return vec4(min(mix(vec3(${style.black}), vec3(1.0), paint.rgb) * light, 1.0) * paint.a, paint.a);
}

void main() {
  vec4 sampled = texture(artwork, texel);
  for (int at = 0; at < planeCount; at++) {
    if (dot(planes[at], vec4(world, 1.0)) > 0.0) discard;
  }
  if (mode <= ${MODE.translucent}) {
    if ((ownColour.a < 0.999) != (mode == ${MODE.translucent})) discard;
    result = shaded(ownColour);
  } else if (mode == ${MODE.tinted}) {
    result = shaded(colour);
  } else if (mode == ${MODE.flat}) {
    result = vec4(colour.rgb * colour.a, colour.a);
  } else if (mode == ${MODE.hatched}) {
    bool onLine = fract((gl_FragCoord.x - gl_FragCoord.y) / hatchPitch) < 0.2;
    result = shaded(vec4(ownColour.rgb * (onLine ? float(${style.hatch}) : 1.0), 1.0));
  } else if (mode == ${MODE.sign}) {
    result = sampled;
  } else {
    // Two bytes of depth, and two that number the zone. What can be seen through hides nothing.
    if (colour.xy == vec2(0.0) && ownColour.a < 0.999) discard;
    float steps = floor(clamp((depth - depthRange.x) / (depthRange.y - depthRange.x), 0.0, 1.0) * 65534.0);
    result = vec4(vec2(floor(steps / 256.0), mod(steps, 256.0)) / 255.0, colour.xy);
  }
}`;
}

function linkProgram(gl, style) {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, fragmentShader(style)]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  return program;
}

