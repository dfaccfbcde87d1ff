#0=(display #0#)
