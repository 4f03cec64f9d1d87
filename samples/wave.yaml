# A graph in space, coloured by its height.
xaxis: {label: $x$, range: [-7, 7]}
yaxis: {label: $y$, range: [-7, 7]}
surfaces: [{z: "cos(hypot(x, y))*exp(-(x^2 + y^2)/40)", colormap: coolwarm, colorbar: false}]
