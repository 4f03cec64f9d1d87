# One long table of made-up runs: a panel for each task, a curve for each method, and the mean over four seeds with its deviation.
size: [5cm, 3.6cm]
columns: 2
share: y
legend: above
yaxis: {scale: log}
panels:
  - for: {model: [small, large]}
    title: ${model} model
    curves: [{data: training.csv, columns: [step, loss], where: task == model, group: method, summary: mean, band: sd}]
