uniform float width;
uniform float rim;

out vec3 normal;
flat out vec4 value;

// An arrow has 8 sides, each of 5 triangles: the tail's cap, the shaft, the head's base, its cone.
// A corner is its place (tail 0, neck 1, tip 2), its radius in shafts, and its turn in sides.
const vec3 CORNERS[15] = vec3[](
    vec3(0, 0, 0), vec3(0, 1, 1), vec3(0, 1, 0),
    vec3(0, 1, 0), vec3(0, 1, 1), vec3(1, 1, 1),
    vec3(1, 1, 1), vec3(1, 1, 0), vec3(0, 1, 0),
    vec3(1, 0, 0), vec3(1, 2.6, 1), vec3(1, 2.6, 0),
    vec3(1, 2.6, 0), vec3(1, 2.6, 1), vec3(2, 0, 0.5)
);

void main() {
    int item = 3 * (gl_VertexID / 120);
    int index = gl_VertexID % 15;
    vec4 first = fetch(item);
    vec4 second = fetch(item + 1);
    vec4 third = fetch(item + 2);
    value = entryAlong(first.w, third.x, third.y);

    vec3 tail = toEye(first.xyz);
    float size = length(second.xyz);
    vec3 axis = mat3(view) * second.xyz / size;
    float radius = second.w > 0.0 ? second.w : min(0.5 * width * pixelAt(tail), 0.08 * size);
    float head = min(7.0 * radius, 0.38 * size);

    vec3 corner = CORNERS[index];
    float angle = 0.78539816 * (float(gl_VertexID / 15 % 8) + corner.z);
    vec3 side = normalize(cross(axis, abs(axis.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0)));
    vec3 outward = cos(angle) * side + sin(angle) * cross(axis, side);
    float along = corner.x == 0.0 ? 0.0 : size - head * (2.0 - corner.x);

    int part = index / 3;
    normal = part == 0 || part == 3 ? -axis : outward + (part == 4 ? 0.4 : 0.0) * axis;
    float swell = rim * min(0.85 * pixelAt(tail), 0.5 * radius);
    along += swell * (corner.x == 2.0 ? 2.5 : -1.0);
    vec3 point = tail + along * axis + (corner.y * radius + min(corner.y, 1.4) * swell) * outward;
    // Arrows on the far side would stick out past the silhouette.
    bool behind = dot(unpackNormal(third.z), normalize(tail)) > 0.05;
    bool shown = size > 0.0 && !behind && heightOverCut(first.xyz) <= 0.0;
    gl_Position = shown ? projectRaised(point, 0.0) : NOWHERE;
}
