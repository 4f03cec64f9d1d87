# Viviani's curve, where a glass ball meets a cylinder. What the cylinder hides is dashed.
axes: none
view: {azimuth: 25, elevation: 20}
surfaces:
  - {revolve: sqrt(4 - z^2), about: z, domain: [-2, 2], opacity: 0.4}
  - {x: 1 + cos(u), y: sin(u), z: v, u: [0, 2*pi], v: [-2.4, 2.4], mesh: none}
curves: [{x: 1 + cos(2*t), y: sin(2*t), z: 2*sin(t), color: black, width: thick}]
