%@ -- The complete figure. docs/templates.md explains the syntax and the variables.
%@ local function rgb(c) return "(" .. num(c[1], 4) .. "," .. num(c[2], 4) .. "," .. num(c[3], 4) .. ")" end
%@ local function tex(label) -- without a group, a \color would run on into the next label
%@   return "tex(btex " .. (label:find("\\color") and "{" .. label .. "}" or label) .. " etex)"
%@ end
%@ local labelled = false
%@ for _, rule in ipairs(rules) do labelled = labelled or rule.verb == "text" end
%@ local guarded = latex_preamble:find("odfmpCannot") -- TeX will tell of what mpost cannot draw
%@ local mark = { fingerprint // 1000000 + 1, fingerprint // 1000 % 1000 + 1, fingerprint % 1000 + 1 }
%
%   mpost @{name}.mp                             writes @{name}.svg
%   mpost -s 'outputformat="mps"' @{name}.mp     writes @{name}.mps, for \includegraphics
%
% Lengths are in bp, from the lower left corner of the plot area.

nonstopmode;
warningcheck := 0;
%@ if labelled then

% From another folder, mpost finds the labels of a file only if it reads it by its bare name.
% That name must lead to this very file, which the next line identifies.
% figure @{fingerprint}
def again = enddef;
if unknown this_file:
  string this_file, line; this_file := jobname & ".mp";
  forever: line := readfrom this_file; exitif (line = EOF) or (line = "% figure @{fingerprint}"); endfor
  if line <> EOF: closefrom this_file; def again = scantokens("input " & this_file) enddef; fi
fi
again;

verbatimtex
%&latex
@{latex_preamble}
%@   if guarded then
\def\odfmpFault{0}\def\odfmpCannot#1{\gdef\odfmpFault{#1}}
%@   end
\begin{document}
etex
% mpost writes this word before a label's CMYK colour, but does not define it.
def cmyk(expr c, m, y, k) = (max(0, 1-c-k), max(0, 1-m-k), max(0, 1-y-k)) enddef;

% The .mpx may be that of another figure of this name. This rule has a size of its own in each.
picture rule; rule := btex \vrule width @{mark[1]}bp height @{mark[2]}bp depth @{mark[3]}bp etex;
if abs(urcorner rule - (@{mark[1]},@{mark[2]})) + abs(llcorner rule + (0,@{mark[3]})) > 0.5:
  errmessage jobname & ".mpx holds another figure's labels; delete it, or run mpost in the figure's folder";
  scantokens("end");
fi
%@ end

if (outputformat = "eps") and (outputtemplate = "%j.%c"): outputformat := "svg"; fi
if (outputformat = "svg") and (outputtemplate = "%j.%c"): % the second line of a file tells who wrote it
  string svg, author; svg := jobname & ".svg";
  if readfrom svg <> EOF:
    author := readfrom svg; if author <> EOF: closefrom svg; fi
    if (substring(0,24) of author <> "<!-- Created by MetaPost") and (substring(0,9) of author <> "<!--odfmp"):
      errmessage svg & " was not written by odfmp or mpost, so it is left alone; rename or delete it";
      scantokens("end");
    fi
  fi
fi
if outputtemplate = "%j.%c": outputtemplate := "%j.%{outputformat}"; fi
prologues := if outputformat = "mps": 0 else: 3 fi;
hppp := 0.25; vppp := 0.25;                 % 288 dpi in a PNG
year := 0; month := 0; day := 0; time := 0; % the same bytes on every run
linecap := rounded; linejoin := rounded;

numeric width, height, em;
width := @{size[1]}; height := @{size[2]}; em := @{font_size};

def ink(expr c, w) = withcolor c withpen pencircle scaled w enddef;

% Only SVG has opacity; elsewhere the colour is made paler, or a line on a surface thinner.
def tint(expr c, opacity) =
  if outputformat = "svg":
    withcolor c withprescript "<g opacity='" & decimal opacity & "'>" withpostscript "</g>"
  else: withcolor opacity[@{paper and rgb(paper.color) or "white"}, c] fi
enddef;

def tex(expr p) = (p scaled @{num(font_size * 72.27 / 720, 4)}) enddef;

def is_black(expr c) = (if color c: c = black elseif numeric c: c = 0 else: boolean c fi) enddef;

% A label in the colour c, but for the parts that have a colour of their own.
vardef dyed(expr p, c) =
  save q; picture q;
  q := image(for part within p: if bounded part: draw dyed(part, c) else: draw part
    if is_black(colorpart part): withcolor c fi fi; endfor);
  setbounds q to llcorner p -- lrcorner p -- urcorner p -- ulcorner p -- cycle;
  q
enddef;

% The figure is put together from pieces. Each lies at home[i], and has a box from low[i] to high[i].
picture piece[]; pair home[], low[], high[]; boolean fits;
def make(expr i, p, a, b) = piece[i] := p; home[i] := origin; low[i] := a; high[i] := b enddef;
def words(expr i, p) = make(i, p, llcorner p, urcorner p) enddef;
def keep(expr i, a, b) = make(i, currentpicture, a, b); clearit enddef;
def box(expr i) = (low[i] -- (xpart high[i], ypart low[i]) -- high[i] -- (xpart low[i], ypart high[i]) -- cycle) enddef;
def grow(expr i, m) = low[i] := low[i] - m; high[i] := high[i] + m enddef;
def ground(expr i, c, w) = piece[i] := image(fill box(i) withcolor @{paper and rgb(paper.color) or "white"}; if w > 0: draw box(i) ink(c, w); fi draw piece[i]) enddef;
def turn(expr i, a) = make(i, piece[i] rotated a, llcorner(box(i) rotated a), urcorner(box(i) rotated a)) enddef;

% A share runs from 0 to 1 across a box; `own` is the origin, and `digits` the middle of a line of text.
own := -1; digits := -2;
def share(expr s, a, b) =
  (if s = own: 0 elseif s >= 0: s[a, b] elseif b - a < @{digits.tallest}em: @{digits.middle}em else: 0.5[a, b] fi)
enddef;
def spot(expr i, s) = (home[i] + (share(xpart s, xpart low[i], xpart high[i]), share(ypart s, ypart low[i], ypart high[i]))) enddef;
def move(expr i, s, z) = home[i] := home[i] + z - spot(i, s) enddef;
def cover(expr i, k) = low[k] := llcorner(low[k] -- spot(i, origin)); high[k] := urcorner(high[k] -- spot(i, (1,1))) enddef;
def put(expr i, k) = cover(i, k); addto piece[k] also piece[i] shifted home[i] enddef;
def before(expr a, b) = ((xpart a <= xpart b) and (ypart a <= ypart b)) enddef;
def inside(expr i, a, b) = fits := before(a, spot(i, origin)) and before(spot(i, (1,1)), b) enddef;
def clear(expr i, k) = fits := not (before(spot(i, origin), spot(k, (1,1))) and before(spot(k, origin), spot(i, (1,1)))) enddef;

%@ local function tint(shape) return "tint(" .. rgb(shape.color) .. ", " .. fraction(shape.opacity) .. ")" end
%@ local function draw(shape, path)
%@   if shape.filled and shape.opacity < 0.025 then -- a shadow, which must not hide what it lies on
  if outputformat = "svg": fill @{path} @{tint(shape)}; fi
%@   elseif shape.filled then
  fill @{path} @{shape.opacity < 1 and tint(shape) or "withcolor " .. rgb(shape.color)};
%@   end
%@   if shape.width > 0 and shape.opacity < 1 and shape.role == "grid" then -- the mesh of a surface
  draw @{path} if outputformat = "svg": ink(@{rgb(shape.color)}, @{shape.width}) @{tint(shape)} else: ink(@{rgb(shape.color)}, @{num(shape.width * shape.opacity, 3)}) fi;
%@   elseif shape.width > 0 then
%@     local dashes = {}
%@     for i, length in ipairs(shape.dash or {}) do dashes[i] = (i % 2 == 1 and "on " or "off ") .. num(length, 2) end
  draw @{path} ink(@{rgb(shape.color)}, @{shape.width})@{shape.opacity < 1 and " " .. tint(shape) or ""}@{shape.dash and " dashed dashpattern(" .. table.concat(dashes, " ") .. ")" or ""};
%@   end
%@ end
%@ local function list(count, per_line, item)
%@   local texts = {}
%@   for i = 1, count do texts[i] = (i == 1 and "" or (i - 1) % per_line == 0 and ",\n      " or ", ") .. item(i) end
%@   return table.concat(texts)
%@ end
%@ local names = { fill = "region", grid = "grid", axis = "axis", guide = "guide", curve = "curve", marker = "marker" }
%@ local counts = {}
%@ local images = {}
%@ local function image_code(image)
%@   local id = "image" .. #images + 1 .. "-" .. num(image.fingerprint)
%@   images[#images + 1] = { id = id, image = image, script = "<use xlink:href='#" .. id .. "'/><g display='none'>" }
  if outputformat = "svg": % a stand-in, by which the image is found once the figure is complete
    fill unitsquare shifted (@{xy(image.low)}) withprescript "@{images[#images].script}" withpostscript "</g>";
  else:
%@   if image.blocks then
    color shade[];
%@     local shade = 0
%@     for r, g, b in image.palette:gmatch("(%x%x)(%x%x)(%x%x)") do
    shade@{shade} := (@{tonumber(r, 16)},@{tonumber(g, 16)},@{tonumber(b, 16)})/255;
%@       shade = shade + 1
%@     end
    def corner(expr c, r) = ((c/@{image.columns})[@{image.low[1]},@{image.high[1]}], (r/@{image.rows})[@{image.high[2]},@{image.low[2]}]) enddef;
    def patch(expr c, r, w, h, s) = % each block reaches under the next ones
      for u = min(c + w + 2, @{image.columns}): for v = min(r + h + 2, @{image.rows}):
        fill corner(c, r) -- corner(c + w, r) -- corner(u, v - h) -- corner(u, v) -- corner(u - w, v) -- corner(c, r + h)
          -- cycle withcolor shade[s];
      endfor endfor
    enddef;
@{(image.blocks:gsub("[^\n]+", "patch(%0)"))}
%@   else
    errmessage "This figure holds a large image, which mpost can only put into SVG; use odfmp -f pdf, or the .tex file";
    scantokens("end");
%@   end
  fi
%@ end
%@ local function shape_code(shape)
%@   if shape.image then return image_code(shape.image) end
%@   local name, paths = names[shape.role], shape.paths
%@   if #paths > 2 and shape.role ~= "curve" and shape.role ~= "fill" and not shape.at then
  for p = @{list(#paths, 3, function(i) return path_text(paths[i], "      ") end)}:
%@     draw(shape, "p")
  endfor
%@     return
%@   end
%@   for _, path in ipairs(paths) do
%@     counts[name] = (counts[name] or 0) + 1
%@     local own = name .. counts[name]
  @{own} := @{path_text(path, "    ")};
%@     if shape.at then
  for z = @{list(#shape.at, 5, function(i) return "(" .. xy(shape.at[i]) .. ")" end)}:
%@       draw(shape, own .. " shifted z")
  endfor
%@     else draw(shape, own) end
%@   end
%@ end
%@ local function pair(point) return "(" .. xy(point) .. ")" end
%@ local function shares(x, y) return ("(" .. x .. "," .. y .. ")"):gsub("origin", "own") end
%@ local function coordinate(to, part)
%@   local terms = { to.piece and part .. " spot(" .. to.piece .. ", " .. shares(to.share, to.share) .. ")" }
%@   if to.bp ~= 0 or not to.piece then terms[#terms + 1] = num(to.bp) end
%@   if to.em ~= 0 then terms[#terms + 1] = num(to.em, 3) .. "em" end
%@   return (table.concat(terms, " + "):gsub("%+ %-", "- "))
%@ end
%@ local verbs = {} -- each gives a macro, and the arguments that follow the piece
%@ function verbs.text(r) return "words", r.color and "dyed(" .. tex(r.label) .. ", " .. rgb(r.color) .. ")" or tex(r.label) end
%@ function verbs.draw(r) return "keep", pair(r.low), pair(r.high) end
%@ function verbs.grow(r) return "grow", "(" .. num(r.margin[1], 3) .. "em," .. num(r.margin[2], 3) .. "em)" end
%@ function verbs.ground(r) return "ground", r.color and rgb(r.color) or "black", num(r.width) end
%@ function verbs.turn(r) return "turn", num(r.angle, 3) end
%@ function verbs.move(r)
%@   return "move", shares(r.align[1], r.align[2]), "(" .. coordinate(r.to[1], "xpart") .. ", " .. coordinate(r.to[2], "ypart") .. ")"
%@ end
%@ function verbs.cover(r) return "cover", r.other end
%@ function verbs.put(r) return "put", r.other end
%@ function verbs.within(r) return "inside", pair(r.low), pair(r.high) end
%@ function verbs.clear(r) return "clear", r.other end
%@ local function call(rule, macro, ...)
%@   local text = macro .. "(" .. table.concat({ rule.piece, ... }, ", ") .. ");"
%@   return rule.if_fits == nil and text or (rule.if_fits and "if fits: " or "if not fits: ") .. text .. " fi"
%@ end
beginfig(1);
  path region[], grid[], axis[], guide[], curve[], marker[];
%@ for _, rule in ipairs(rules) do
%@   for _, shape in ipairs(rule.shapes or {}) do

  % @{shape.about}
%@     shape_code(shape)
%@   end
  @{call(rule, verbs[rule.verb](rule))}
%@ end

%@ if labelled and guarded then
  rule := btex \vrule width\odfmpFault bp height1bp etex;
  if xpart urcorner rule > 0.5:
    errmessage if xpart urcorner rule > 1.5: "A label has a \ref, \cite or acronym that is undefined outside its document"
      else: "A label has \scalebox, \rotatebox, an image or TikZ, and mpost ignores PostScript" fi & "; use the .tex figure";
    scantokens("endgroup; end");
  fi

%@ end
  % Piece 1 is the whole figure. mpost's SVG crops a box that does not start at the origin or has fractional sides.
  draw piece1;
  words(0, currentpicture); cover(0, 1);
  truecorners := 1; words(0, currentpicture); truecorners := 0; % a label's ink may leave its box, and the margin
  grow(0, (-2,-2)); cover(0, 1);
  low1 := low1 + (0.01,0.01); high1 := high1 - (0.01,0.01); % so that rounding decides no whole bp
  low1 := (floor xpart low1, floor ypart low1) - (2,2);
  high1 := (ceiling xpart high1, ceiling ypart high1) + (2,2);
  currentpicture := image(if @{paper and "true" or 'outputformat = "png"'}: fill box(1) withcolor @{paper and rgb(paper.color) or "white"}; fi draw piece0) shifted -low1;
%@ for _, used in ipairs(images) do local image = used.image
  for part within currentpicture: if prescriptpart part = "@{used.script}":
    special "<defs><image id='@{used.id}' x='" & decimal xpart llcorner part
      & "' y='" & decimal(ypart(high1 - low1 - llcorner part) - @{image.high[2] - image.low[2]})
      & "' width='@{image.high[1] - image.low[1]}' height='@{image.high[2] - image.low[2]}' preserveAspectRatio='none'"
      & " image-rendering='optimizeSpeed' style='image-rendering:pixelated'"
      & " xlink:href='@{image.uri}'/></defs>";
  fi endfor
%@ end
  setbounds currentpicture to box(1) shifted -low1;
endfig;
end.
