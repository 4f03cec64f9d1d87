# A loop's frequency response in the complex plane, and how near it comes to -1.
axes: origin
xaxis:
  label: $\mathrm{Re}\,L(i\omega)$
yaxis:
  label: $\mathrm{Im}\,L(i\omega)$
define:
  L(s): 4/(s + 1)^3
curves:
  - {complex: L(i*t), domain: [0, huge], arrow: middle, label: $\omega > 0$}
  - {complex: L(i*t), domain: [-huge, 0], arrow: middle, dash: dashed, label: $\omega < 0$}
marks:
  - {point: [-1, 0], marker: cross, color: black}
