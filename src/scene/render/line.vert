uniform float width;
uniform float near;
uniform float pixelsPerUnit;

out vec4 value;
out float height;
#ifdef DASHED
out float travelled;
#endif

void main() {
    int item = 3 * (gl_VertexID / 6);
    vec2 corner = QUAD[gl_VertexID % 6];
    vec4 from = fetch(item);
    vec4 to = fetch(item + 1);
    vec3 a = toEye(from.xyz);
    vec3 b = toEye(to.xyz);

    // Only the part in front of the near plane has a direction on the screen.
    float limit = -1.05 * near;
    float crossing = (limit - a.z) / (b.z - a.z);
    vec2 span = vec2(a.z > limit ? crossing : 0.0, b.z > limit ? crossing : 1.0);
    vec3 start = mix(a, b, span.x);
    vec3 end = mix(a, b, span.y);
    vec2 ahead = normalize(start.xy / start.z - end.xy / end.z + vec2(1e-12, 0));

    float along = mix(span.x, span.y, corner.x);
    vec3 point = mix(a, b, along);
    vec2 offset = 0.5 * (corner.x - 0.5) * ahead + (corner.y - 0.5) * vec2(-ahead.y, ahead.x);
    point.xy += offset * width * pixelAt(point);

    value = entry(corner.x == 0.0 ? from.w : to.w);
    height = heightOverCut(mix(from.xyz, to.xyz, along));
#ifdef DASHED
    vec2 arc = fetch(item + 2).xy;
    travelled = mix(arc.x, arc.y, along) * pixelsPerUnit / (8.0 + 2.0 * width);
#endif
    bool gone = min(a.z, b.z) > limit || min(heightOverCut(from.xyz), heightOverCut(to.xyz)) > 0.0;
    gl_Position = gone ? NOWHERE : projectRaised(point, 1.5 + 1.5 * width);
}
