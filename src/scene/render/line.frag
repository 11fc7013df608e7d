in vec4 value;
in float height;
in float travelled;

void main() {
    float alpha = value.a * opacity;
    if (height > 0.0 || fract(travelled) > 0.6 || !inThisPass(alpha)) discard;
    outColor = vec4(colorOf(value), alpha);
}
