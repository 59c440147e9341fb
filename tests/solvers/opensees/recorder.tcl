# Stands in for OpenSees: prints each command of a script, one a line, with lists flattened.
proc log {args} { puts "> [join [concat {*}$args]]" }
foreach name {
    wipe wipeAnalysis model node fix mass equalDOF rigidLink nDMaterial uniaxialMaterial element geomTransf
    patch fiber timeSeries load constraints numberer system test algorithm integrator analysis loadConst
    reactions remove recorder record rayleigh setNodeVel setTime
} {
    proc $name {args} "log $name {*}\$args"
}
proc pattern {kind tag series body} { log pattern $kind $tag $series; uplevel 1 $body }
proc section {kind args} {
    if {$kind ne "Fiber"} { return [log section $kind {*}$args] }
    log section $kind {*}[lrange $args 0 end-1]
    uplevel 1 [lindex $args end]
}
proc nodeReaction {node dof} { expr {$node + $dof / 10.0} }
proc getTime {} { return 0.0 }
proc eigen {solver count} { log eigen $solver $count; lrepeat $count 4.0 }
set failures [lindex $argv 1]
proc analyze {args} { log analyze {*}$args; expr {[incr ::failures -1] >= 0 ? -3 : 0} }
source [lindex $argv 0]
