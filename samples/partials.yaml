# The sections of a graph through a point, with its tangent plane and its normal.
axes: origin
aspect: equal
view: {azimuth: 25, elevation: 20}
xaxis: {label: $x$, ticks: none}
yaxis: {label: $y$, ticks: none}
zaxis: {label: $z$, ticks: none, range: [0, 3.6]}
surfaces: [{z: 3 - (x^2 + y^2)/5, domain: [[0, 2.4], [0, 3]], name: f}]
curves:
  - {along: f, y: 1.5}
  - {along: f, x: 1.2}
marks:
  - {tangent: f, at: [1.2, 1.5]}
  - {normal: f, at: [1.2, 1.5], label: $\vec n$}
  - {drop: f, at: [1.2, 1.5]}
