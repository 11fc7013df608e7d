uniform float rim;

in vec3 normal;
flat in vec4 value;

void main() {
    float alpha = value.a * opacity;
    keepToPass(alpha);
    vec3 color = colorOf(value);
    outColor = vec4(mix(shadeRound(color, normalize(normal)), 0.16 * color, rim), alpha);
}
