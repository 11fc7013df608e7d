// In pixels, towards the eye. Settles which of two surfaces in one plane shows.
uniform float raise;

out vec3 normal;
out vec3 weights;
out float height;
flat out float halfOfQuad;
#ifdef PATCHES
// Each corner's paint times its weight, from which the pixel recovers all three.
out mat3x4 weighted;
#else
out vec4 value;
#endif

void main() {
    weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
#ifdef GRID
    vec4 u = fetch(1);
    vec4 v = fetch(2);
    int cell = gl_VertexID / 6;
    int cellsPerRow = int(u.w) - 1;
    vec2 node = vec2(cell % cellsPerRow, cell / cellsPerRow) + QUAD[gl_VertexID % 6];
    vec3 point = fetch(0).xyz + u.xyz * node.x / (u.w - 1.0) + v.xyz * node.y / (v.w - 1.0);
    vec4 own = entry(node.y * u.w + node.x);
    normal = vec3(0, 0, 1);
    halfOfQuad = 1.0;
#else
    vec4 first = fetch(2 * gl_VertexID);
    vec4 second = fetch(2 * gl_VertexID + 1);
    vec3 point = first.xyz;
    vec4 own = entryAlong(first.w, second.y, second.z);
    normal = unpackNormal(second.x);
    halfOfQuad = second.w;
#endif
#ifdef PATCHES
    weighted = outerProduct(own, weights);
#else
    value = own;
#endif
    height = heightOverCut(point);
    gl_Position = projectRaised(toEye(point), raise);
}
