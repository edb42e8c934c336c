<?xml version="1.0"?>
<Object name="MachineProfile">
    <Field name="hostNickname" type="string">"Generic Slurm template"</Field>
    <Field name="host" type="string">login.cluster.invalid</Field>
    <Field name="userName" type="string">notset</Field>
    <Field name="tunnelSSH" type="bool">true</Field>
    <Field name="note" type="string">"Set the host name to that of your login node, and give the profile a nickname."</Field>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">1</Field>
        <Field name="numThreads" type="int">1</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="profileName" type="string">serial</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">4</Field>
        <Field name="numThreads" type="int">1</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="profileName" type="string">parallel</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">4</Field>
        <Field name="numThreads" type="int">4</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="profileName" type="string">hybrid</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">8</Field>
        <Field name="numThreads" type="int">4</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">2</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="profileName" type="string">"two nodes"</Field>
    </Object>
    <Field name="activeProfile" type="int">1</Field>
</Object>
