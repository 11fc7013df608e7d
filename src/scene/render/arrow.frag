in vec3 normal;
flat in vec4 value;

void main() {
    float alpha = value.a * opacity;
    keepToPass(alpha);
    outColor = vec4(shadeRound(colorOf(value), normalize(normal)), alpha);
}
