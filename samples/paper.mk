FIGURES := damped measurements normal-tail bode taylor gamma cardioid

paper.pdf: paper.tex $(FIGURES:=.tex)
	pdflatex -interaction=nonstopmode $<

include $(shell kpsewhich odfmp.mk)
