precision highp sampler2D;

uniform sampler2D shape;
uniform sampler2D paint;
uniform int lastEntry;
uniform mat4 view;
uniform mat4 projection;
uniform float focalLength;
uniform vec4 cut;

// The two triangles of a quad.
const vec2 QUAD[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(1, 1), vec2(0, 1), vec2(0, 0));
// A vertex outside the clip volume: an item made of these is not drawn.
const vec4 NOWHERE = vec4(2, 2, 2, 1);

vec4 fetch(int index) {
    return texelFetch(shape, ivec2(index & 2047, index >> 11), 0);
}

vec4 entry(float number) {
    int index = min(int(number), lastEntry);
    return texelFetch(paint, ivec2(index & 2047, index >> 11), 0);
}

// The paint part of the way along a mesh edge.
vec4 entryAlong(float from, float to, float along) {
    vec4 first = entry(from);
    if (along == 0.0) return first;
#ifdef PATCHES
    return along < 0.5 ? first : entry(to);
#else
    return mix(first, entry(to), along);
#endif
}

// In the eye's frame.
vec3 unpackNormal(float bytes) {
    return mat3(view) * (vec3((ivec3(bytes) >> ivec3(16, 8, 0)) & 255) / 127.0 - 1.0);
}

// Positive on the side that is cut away.
float heightOverCut(vec3 point) {
    return dot(cut.xyz, point) - cut.w;
}

vec3 toEye(vec3 point) {
    return (view * vec4(point, 1.0)).xyz;
}

// The length that one CSS pixel covers at a point of the eye's frame.
float pixelAt(vec3 point) {
    return -point.z / focalLength;
}

// Moves a point towards the eye without moving its image, so that it wins over a face it lies on.
vec4 projectRaised(vec3 point, float pixels) {
    return projection * vec4(point * (1.0 - pixels / focalLength), 1.0);
}
