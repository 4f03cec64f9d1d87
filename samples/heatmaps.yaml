# Two heat maps with one colour bar. Poles are cut off, and the border of the domain is a true curve.
size: [5cm, 5cm]
axes: box
columns: 2
share: both
xaxis: {range: [-2, 2], label: $x$}
yaxis: {range: [-2, 2], label: $y$}
coloraxis: {colormap: coolwarm, label: potential}
panels:
  - curves: [{heatmap: "log(hypot(x + 1, y)/hypot(x - 1, y))"}]
  - curves: [{heatmap: "x^2 + y^2 < 3.6 and x*y or nil"}]
