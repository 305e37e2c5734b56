# What the window and the settings carry inside the program.

$(eval $(call embed,default_ini,configs/smc801.ini))
