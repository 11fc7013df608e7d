uniform sampler2D ramp;
uniform vec4 scale;
uniform float opacity;
uniform float pixelRatio;
uniform int pass;

out vec4 outColor;

const vec3 LIGHT = vec3(-0.30, 0.46, 0.836);
const vec3 MISSING = vec3(0.55);

// mumax3's wheel: hue atan2(y, x), lightness (z + 1) / 2.
vec3 wheel(vec3 vector) {
    if (dot(vector, vector) < 1e-12) return MISSING;
    vec3 direction = normalize(vector);
    float turn = atan(direction.y, direction.x + 1e-20) / 6.2831853;
    vec3 hue = clamp(abs(mod(6.0 * turn + vec3(0, 4, 2), 6.0) - 3.0) - 1.0, 0.0, 1.0);
    return 0.5 + 0.5 * direction.z + (hue - 0.5) * (1.0 - abs(direction.z));
}

float scalarOf(vec4 value) {
#ifdef LOG
    return log(max(value.x, 1e-30)) * 0.43429448;
#else
    return value.x;
#endif
}

vec3 colorOf(vec4 value) {
#if defined(SCALAR) || defined(LOG)
    float place = clamp((scalarOf(value) - scale.x) / (scale.y - scale.x), 0.0, 1.0);
    return value.y > 0.01 ? MISSING : texelFetch(ramp, ivec2(place * 255.0 + 0.5, 0), 0).rgb;
#elif defined(DIRECTION)
    return wheel(value.xyz);
#else
    return value.rgb;
#endif
}

// How much of this pixel a line covers, `distance` device pixels away and `width` CSS pixels wide.
float coverage(float distance, float width) {
    return clamp(0.5 * width * pixelRatio + 0.5 - distance, 0.0, 1.0);
}

// A matt ball's or arrow's shading, strong enough to show its shape on a body of its own colour.
vec3 shadeRound(vec3 color, vec3 normal) {
    float lit = max(dot(normal, LIGHT), 0.0);
    return color * (0.42 + 0.62 * lit) + 0.16 * pow(lit, 12.0);
}

// Opaque pixels are drawn first and write depth; the others blend over them afterwards.
void keepToPass(float alpha) {
#ifdef SPLIT
    if (pass != 2 && (alpha > 0.995) != (pass == 0)) discard;
#endif
}

void keepToCut(float height) {
#ifdef CLIPPED
    if (height > 0.0) discard;
#endif
}
