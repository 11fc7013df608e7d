in vec4 value;
in float height;
#ifdef DASHED
in float travelled;
#endif

void main() {
    float alpha = value.a * opacity;
    keepToCut(height);
    keepToPass(alpha);
#ifdef DASHED
    if (fract(travelled) > 0.6) discard;
#endif
    outColor = vec4(colorOf(value), alpha);
}
