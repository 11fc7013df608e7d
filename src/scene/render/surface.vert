// In pixels, towards the eye. Settles which of two surfaces in one plane shows.
uniform float raise;

out vec3 normal;
out vec3 weights;
out float height;
flat out float halfOfQuad;
#ifdef PATCHES
flat out mat3x4 cornerValues;
// The squared distance to each corner, less that to the first, which makes it linear.
out vec3 remoteness;
#else
out vec4 value;
#endif

struct Corner {
    vec3 point;
    vec4 value;
    vec3 normal;
    float halfOfQuad;
};

Corner cornerAt(int index) {
#ifdef GRID
    vec4 u = fetch(1);
    vec4 v = fetch(2);
    int cell = index / 6;
    int cellsPerRow = int(u.w) - 1;
    vec2 node = vec2(cell % cellsPerRow, cell / cellsPerRow) + QUAD[index % 6];
    vec3 point = fetch(0).xyz + u.xyz * node.x / (u.w - 1.0) + v.xyz * node.y / (v.w - 1.0);
    return Corner(point, entry(node.y * u.w + node.x), vec3(0, 0, 1), 1.0);
#else
    vec4 first = fetch(2 * index);
    vec4 second = fetch(2 * index + 1);
    vec4 own = entryAlong(first.w, second.y, second.z);
    return Corner(first.xyz, own, unpackNormal(second.x), second.w);
#endif
}

void main() {
    int place = gl_VertexID % 3;
    Corner own = cornerAt(gl_VertexID);
#ifdef PATCHES
    Corner a = cornerAt(gl_VertexID - place);
    Corner b = cornerAt(gl_VertexID - place + 1);
    Corner c = cornerAt(gl_VertexID - place + 2);
    cornerValues = mat3x4(a.value, b.value, c.value);
    vec3 ab = b.point - a.point;
    vec3 ac = c.point - a.point;
    vec3 twice = 2.0 * (own.point - a.point);
    remoteness = vec3(0, dot(ab, ab - twice), dot(ac, ac - twice));
#else
    value = own.value;
#endif
    weights = vec3(equal(ivec3(place), ivec3(0, 1, 2)));
    normal = own.normal;
    halfOfQuad = own.halfOfQuad;
    height = heightOverCut(own.point);
    gl_Position = projectRaised(toEye(own.point), raise);
}
