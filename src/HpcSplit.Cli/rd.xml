<!--
  PureHDF reaches its generic methods by reflection, so Native AOT must be told each type that Hdf5Export writes.
  `./build.sh test aot` fails if one is missing.
-->
<Directives>
  <Application>
    <Assembly Name="HpcSplit.Runs">
      <Type Name="HpcSplit.Runs.Hdf5Export+Pair" Dynamic="Required All" MarshalStructure="Required All" />
    </Assembly>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.H5NativeWriter">
        <Method Name="InternalEncodeDataset">
          <GenericArgument Name="System.Double[]" />
          <GenericArgument Name="System.Double" />
        </Method>
        <Method Name="InternalEncodeDataset">
          <GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair[], HpcSplit.Runs" />
          <GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair, HpcSplit.Runs" />
        </Method>
        <Method Name="InternalWriteDataset">
          <GenericArgument Name="System.Double[]" />
          <GenericArgument Name="System.Double" />
        </Method>
        <Method Name="InternalWriteDataset">
          <GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair[], HpcSplit.Runs" />
          <GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair, HpcSplit.Runs" />
        </Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.AttributeMessage">
        <Method Name="InternalCreate">
          <GenericArgument Name="System.Int32" />
          <GenericArgument Name="System.Int32" />
        </Method>
        <Method Name="InternalCreate">
          <GenericArgument Name="System.Int64" />
          <GenericArgument Name="System.Int64" />
        </Method>
        <Method Name="InternalCreate">
          <GenericArgument Name="System.Double" />
          <GenericArgument Name="System.Double" />
        </Method>
        <Method Name="InternalCreate">
          <GenericArgument Name="System.String" />
          <GenericArgument Name="System.String" />
        </Method>
        <Method Name="InternalCreate">
          <GenericArgument Name="System.String[]" />
          <GenericArgument Name="System.String" />
        </Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetTypeInfoForTopLevelUnmanagedMemory"><GenericArgument Name="System.Double" /></Method>
        <Method Name="GetTypeInfoForTopLevelUnmanagedMemory"><GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair, HpcSplit.Runs" /></Method>
      </Type>
      <Type Name="PureHDF.WriteUtils">
        <Method Name="EncodeUnmanagedElement"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="EncodeUnmanagedElement"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="EncodeUnmanagedElement"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="EncodeUnmanagedElement"><GenericArgument Name="System.Double" /></Method>
        <Method Name="EncodeUnmanagedElement"><GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair, HpcSplit.Runs" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Byte" MarshalStructure="Required All" />
      <Type Name="System.Int32" MarshalStructure="Required All" />
      <Type Name="System.Int64" MarshalStructure="Required All" />
      <Type Name="System.Double" MarshalStructure="Required All" />
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Double" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="HpcSplit.Runs.Hdf5Export+Pair, HpcSplit.Runs" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
