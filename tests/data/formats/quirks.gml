Creator "a text editor"
# Repeated and missing names, a parallel span, a loop, and a node with no links.
graph [
  label "quirks"
  directed 0
  node [ id 0 label "K&#246;ln [#1] & &quot;co&quot;" Longitude 6.96 Latitude 50.94 ]
  node [ id 1 label "Bonn" notes [ label "ignored" more [ a 1 ] ] ]
  node [ id 4 label "Bonn" ]
  node [ id 9 label "" ]
  node [ id 12 label "Alone" ]
  edge [ source 0 target 1 id "e0" dist 25 ]
  edge [ source 1 target 0 dist "30.00" ]
  edge [ source 1 target 4 dist 0 ]
  edge [ source 4 target 4 ]
  edge [ source 4 target 9 dist 4.5 ]
]
