in vec3 normal;
flat in vec4 value;

void main() {
    float alpha = value.a * opacity;
    if (!inThisPass(alpha)) discard;
    outColor = vec4(shadeRound(colorOf(value), normalize(normal)), alpha);
}
