in vec2 offset;
flat in vec4 value;
flat in vec4 sphere;

void main() {
    float reach = length(offset);
    // Device pixels from the rim, inwards.
    float inside = (1.0 - reach) * sphere.w / pixelAt(sphere.xyz) * pixelRatio;
    float alpha = value.a * opacity;
    vec3 normal = vec3(offset, sqrt(max(1.0 - reach * reach, 0.0)));
    vec3 color = colorOf(value);
#ifdef BUBBLES
    alpha *= max(0.05 + 0.3 * pow(1.0 - normal.z, 2.0), 0.95 * coverage(inside, 3.0));
#elif defined(DOTS)
    color *= 1.0 - 0.45 * coverage(inside, 2.0);
#else
    color = shadeRound(color, normal);
#endif
    if (inside < -0.5) discard;
    keepToPass(alpha);
#if defined(BALLS) || defined(BUBBLES)
    vec4 front = projection * vec4(sphere.xyz + sphere.w * normal, 1.0);
    gl_FragDepth = 0.5 + 0.5 * front.z / front.w;
#endif
    outColor = vec4(color, alpha * min(inside + 0.5, 1.0));
}
