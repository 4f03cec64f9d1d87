# A matrix with its values, and markers whose colour and area are formulas.
size: [4.5cm, 4.5cm]
columns: 2
panels:
  - xaxis: {label: heard}
    coloraxis: {colormap: cividis, bar: false}
    curves: [{matrix: confusion.csv, values: true}]
  - yaxis: {label: $\sin n$}
    xaxis: {label: $n$}
    coloraxis: {label: $\cos n$}
    legend: below
    curves: [{sequence: sin(n), domain: [1, 60], color_by: cos(n), size_by: n, marker_size: 8pt}]
