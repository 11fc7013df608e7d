// From the centre, in radii.
out vec2 offset;
flat out vec4 value;
// The centre in the eye's frame, and the radius.
flat out vec4 sphere;

void main() {
    int item = 2 * (gl_VertexID / 6);
    vec4 first = fetch(item);
    vec3 center = toEye(first.xyz);
    float pixel = pixelAt(center);
    float radius = fetch(item + 1).x;
#ifdef DOTS
    radius *= 0.5 * pixel;
    float raise = 2.0 + 2.0 * radius / pixel;
#else
    float raise = 0.0;
#endif
    value = entry(first.w);
    sphere = vec4(center, radius);

    // The quad faces the eye and spans the cone that touches the sphere, plus a pixel to fade in.
    vec3 right = normalize(vec3(-center.z, 0, center.x));
    vec3 up = cross(-normalize(center), right);
    float cosineSquared = 1.0 - radius * radius / dot(center, center);
    offset = (2.0 * QUAD[gl_VertexID % 6] - 1.0) * (1.0 + pixel / radius);
    vec3 point = center + (offset.x * right + offset.y * up) * radius * inversesqrt(cosineSquared);
    bool shown = heightOverCut(first.xyz) <= 0.0 && radius > 0.0 && cosineSquared > 0.01;
    gl_Position = shown ? projectRaised(point, raise) : NOWHERE;
}
