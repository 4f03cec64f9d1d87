# The late losses of those runs as boxes, violins, means with their confidence intervals, and cumulative shares.
size: [5.6cm, 3.4cm]
columns: 2
legend: none
panels:
  - curves: [{data: training.csv, columns: [task, loss], where: step > 700, group: method, draw: boxes}]
  - curves: [{data: training.csv, columns: [task, loss], where: step > 700, group: method, draw: violins}]
  - curves:
      - {data: training.csv, columns: [task, loss], where: step > 700, group: method,
         summary: mean, error: ci95, draw: bars, values: {decimals: 2}}
  - legend: bottom-right
    xaxis: {range: [0, 1.5]}
    curves: [{data: training.csv, ecdf: loss, where: step > 700, group: method}]
