# A Bode plot: gain and unwrapped phase of a loop with a delay.
size: [10, 3.5]
axes: box
grid: true
xaxis: {label: $\omega$ (rad/s), scale: log, range: [0.01, 10]}
share: x
define:
  L(s): 0.5*exp(-s/2)/(s*(s + 1)*(s/5 + 1))
panels:
  - yaxis: {label: gain (dB)}
    curves: [{name: gain, y: 20*log10(abs(L(i*x)))}]
    marks: [{roots: gain}]
  - yaxis: {label: phase (degrees), ticks: {step: 90}}
    curves:
      - {name: phase, y: deg(arg(L(i*x))), unwrap: 360}
      - {name: limit, y: -180, color: gray, dash: dashed, width: thin}
    marks: [{intersections: [phase, limit]}]
