-- A pandoc filter that draws code blocks of the class odfmp: as SVG in HTML, by \input in LaTeX, and
-- as an image elsewhere.
-- luacheck: read globals pandoc quarto FORMAT PANDOC_STATE
-- luacheck: globals Pandoc

local FOLDER = "odfmp-figures"
local OPTIONS = { "width", "font-size" }
local IS_LATEX = FORMAT == "latex" or FORMAT == "beamer"
local IS_HTML = FORMAT:match("^html") or FORMAT:match("slid") or FORMAT == "revealjs" or FORMAT == "s5"

local count = 0

--- An error of Lua's would bury the cause under a traceback.
---@param block table
---@param cause string
local function stop(block, cause)
  io.stderr:write(("odfmp could not draw block %d, which starts with %q; %s\n"):format(
    count, block.text:match("[^\n]*"), cause))
  os.exit(1)
end

--- Runs odfmp, which prints its own messages, and stops pandoc if it fails.
---@param block table
---@param format string
---@param output string a file, or "-"
---@return string
local function run(block, format, output)
  local arguments = { "-f", format, "-o", output, "--base", PANDOC_STATE.resource_path[1] or "." }
  for _, name in ipairs(OPTIONS) do
    if block.attributes[name] then
      table.insert(arguments, "--" .. name .. "=" .. block.attributes[name])
    end
  end
  table.insert(arguments, "-")
  local succeeded, result = pcall(pandoc.pipe, "odfmp", arguments, block.text .. "\n")
  if not succeeded then
    stop(block, tostring(result):match("error code") and "the message above counts lines in that block"
      or "is it on the PATH?")
  end
  return result
end

--- Depends on all that the block says, so documents can share a folder.
---@param block table
---@return string
local function name_of(block)
  local parts = { block.text, PANDOC_STATE.resource_path[1] or "." }
  for _, name in ipairs(OPTIONS) do
    table.insert(parts, block.attributes[name] or "")
  end
  return pandoc.utils.sha1(table.concat(parts, "\0")):sub(1, 12)
end

--- A .tex file is compiled in its own folder; for a PDF, pandoc runs TeX in the current one.
---@param block table
---@return table
local function as_input(block)
  local output = PANDOC_STATE.output_file or ""
  local file = ("%s/%s.tex"):format(FOLDER, name_of(block))
  local beside = output:match("%.pdf$") and "" or output:match("^(.*[/\\])") or ""
  run(block, "tex", beside .. file)
  return pandoc.RawInline("latex", ("\\input{%s}"):format(file))
end

--- Without a title, odfmp names a figure after its file, and a browser would show that name.
---@param block table
---@return table
local function as_svg(block)
  local svg = run(block, "svg", "-"):gsub("<title>&lt;stdin&gt;</title>", "<title>Plot</title>")
  return pandoc.RawInline("html", (svg:gsub("<svg ", '<svg style="max-width:100%%;height:auto" ', 1)))
end

---@param block table
---@return table
local function as_image(block)
  local format = (FORMAT == "docx" or FORMAT == "pptx" or FORMAT == "odt") and "png" or "svg"
  local file = name_of(block) .. "." .. format
  pandoc.mediabag.insert(file, format == "png" and "image/png" or "image/svg+xml", run(block, format, "-"))
  return pandoc.Image({}, file)
end

--- pandoc 2 has no figures but those of an image.
---@param drawing table
---@param caption table
---@param id string
---@return table
local function as_figure(drawing, caption, id)
  if pandoc.Figure then
    return pandoc.Figure({ pandoc.Plain({ drawing }) }, { long = { pandoc.Plain(caption) } }, { id = id })
  elseif drawing.t == "Image" then
    return pandoc.Para({ pandoc.Image(caption, drawing.src, "fig:", { id = id }) })
  end
  local format = drawing.format
  local around = IS_LATEX and { "\\begin{figure}\n\\centering\n", "\n\\caption{", "}\n\\end{figure}" }
    or { "<figure>", "<figcaption>", "</figcaption></figure>" }
  return pandoc.Plain({
    pandoc.RawInline(format, around[1]),
    drawing,
    pandoc.RawInline(format, around[2]),
    pandoc.Span(caption, { id = id }),
    pandoc.RawInline(format, around[3]),
  })
end

---@param block table
---@return table?
local function draw(block)
  if not block.classes:includes("odfmp") then
    return nil
  end
  count = count + 1
  if block.attributes.height then
    stop(block, "a block takes width, and its spec takes size: [width, height]")
  end
  local written = block.attributes.caption or block.attributes["fig-cap"]
  local drawing = IS_LATEX and as_input(block) or IS_HTML and as_svg(block) or as_image(block)
  if written then
    local caption = pandoc.utils.blocks_to_inlines(pandoc.read(written).blocks)
    return as_figure(drawing, caption, block.identifier)
  end
  return pandoc.Div({ pandoc.Para({ drawing }) }, { id = block.identifier, class = "odfmp" })
end

---@param meta table
local function load_pgf(meta)
  if quarto then
    return quarto.doc.use_latex_package("pgf")
  end
  local includes = meta["header-includes"]
  if pandoc.utils.type(includes) ~= "List" then
    includes = pandoc.List({ includes })
  end
  includes:insert(pandoc.MetaBlocks({ pandoc.RawBlock("latex", "\\usepackage{pgf}") }))
  meta["header-includes"] = includes
end

---@param document table
---@return table
function Pandoc(document)
  document = document:walk({ CodeBlock = draw })
  if IS_LATEX and count > 0 then
    load_pgf(document.meta)
  end
  return document
end
