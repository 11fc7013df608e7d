uniform float ghost;

in vec3 normal;
in vec3 weights;
in float height;
flat in float halfOfQuad;
#ifdef PATCHES
flat in mat3x4 cornerValues;
in vec3 remoteness;
#else
in vec4 value;
#endif

// Lines are dark, except on colours that are nearly black.
vec3 withLine(vec3 color, float strength) {
    bool dark = max(color.r, max(color.g, color.b)) < 0.3;
    return mix(color, dark ? vec3(0.6) : 0.15 * color, strength);
}

vec3 withContours(vec3 color, vec4 own) {
    float level = (scalarOf(own) - scale.z) / scale.w;
    float perPixel = length(vec2(dFdx(level), dFdy(level)));
    float away = abs(level - round(level)) / max(perPixel, 1e-9);
    // No lines where they would merge, nor on a face that lies all on one level.
    float clear = (1.0 - smoothstep(0.15, 0.35, perPixel * pixelRatio)) * step(1e-4, perPixel);
    return withLine(color, 0.5 * clear * coverage(away, 1.0) * step(own.y, 0.01));
}

vec3 withMeshEdges(vec3 color) {
    vec3 dx = dFdx(weights);
    vec3 dy = dFdy(weights);
    vec3 altitudes = inversesqrt(dx * dx + dy * dy + 1e-12);
    vec3 away = weights * altitudes + vec3(0, 1e3 * halfOfQuad, 0);
    // Edges fade as the triangles shrink, or they would bury the colour.
    float size = max(altitudes.x, max(altitudes.y, altitudes.z)) / pixelRatio;
    float strength = mix(0.12, 0.5, smoothstep(3.0, 16.0, size));
    return withLine(color, strength * coverage(min(away.x, min(away.y, away.z)), 0.9));
}

void main() {
#ifdef PATCHES
    vec4 other = remoteness.y < remoteness.z ? cornerValues[1] : cornerValues[2];
    vec4 own = min(remoteness.y, remoteness.z) < 0.0 ? other : cornerValues[0];
#else
    vec4 own = value;
#endif
    vec3 color = colorOf(own);
#ifdef CONTOURS
    color = withContours(color, own);
#endif
#ifdef MESH_EDGES
    color = withMeshEdges(color);
#endif
    float alpha = own.a * opacity;
    keepToCut(height);
    keepToPass(alpha);

#ifndef UNLIT
    // A face that is seen squarely has the legend's very colour, and none is much darker.
    vec3 facing = normalize(gl_FrontFacing ? normal : -normal);
    color *= min(0.77 + 0.28 * dot(facing, LIGHT), 1.0);
    float edgeOn = 1.0 - abs(facing.z);
    alpha += ghost * 1.2 * edgeOn * edgeOn * alpha * (1.0 - alpha);
#endif
    outColor = vec4(color, alpha);
}
